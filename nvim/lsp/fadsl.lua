---@type vim.lsp.Config
return {
  cmd = { "fadsl-lsp" },
  filetypes = { "fadsl" },
  root_markers = { ".git" },
}
