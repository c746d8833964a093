-- A sitting in Neovim with the plugin and the real server. The arguments are the plugin's folder and a file.
vim.opt.runtimepath:prepend(arg[1])
vim.cmd("runtime! ftdetect/fadsl.lua | filetype plugin on")
vim.lsp.enable("fadsl")
vim.cmd.edit(vim.fn.fnameescape(arg[2]))

local function await(what, condition)
  local result
  local came = vim.wait(60000, function()
    result = condition()
    return result
  end, 10)
  assert(came, ("%s never came. The diagnostics are %s"):format(what, vim.inspect(vim.diagnostic.get(0))))
  return result
end

local function diagnostic(code)
  return vim.iter(vim.diagnostic.get(0)):find(function(each)
    return each.code == code
  end)
end

local lost = await("the warning", function()
  return diagnostic("unreachable-state")
end)
local marked = vim.api.nvim_buf_get_text(0, lost.lnum, lost.col, lost.end_lnum, lost.end_col, {})[1]
assert(marked == "lost", "the warning stands on " .. marked)

vim.api.nvim_win_set_cursor(0, { lost.lnum + 1, lost.col })
vim.ui.select = function(items, _, choose)
  choose(items[1])
end
vim.lsp.buf.code_action({ context = { only = { "quickfix" } } })
await("the fix", function()
  return not diagnostic("unreachable-state")
end)

vim.lsp.inlay_hint.enable()
vim.cmd("normal! Goassert A == /a+/")
local refuted = await("the counterexample", function()
  return diagnostic("assertion-refuted")
end)
assert(refuted.message:find("ε"), refuted.message)
await("the verdict", function()
  local hint = vim.lsp.inlay_hint.get({ bufnr = 0 })[1]
  return hint and hint.inlay_hint.label:find("✗")
end)

local diagram
vim.ui.open = function(path)
  diagram = path
end
vim.api.nvim_win_set_cursor(0, { 2, 0 })
vim.cmd.FadslDiagram()
await("the diagram", function()
  return diagram
end)
assert(table.concat(vim.fn.readfile(diagram)):find("<svg"), "the diagram is no SVG")
os.remove(diagram)

vim.cmd.write()
