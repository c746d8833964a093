local M = {}

local function complain(message)
  vim.notify("fadsl: " .. message, vim.log.levels.WARN)
end

local function show(failure, path)
  if failure then
    return complain(failure.message)
  end
  if not path then
    return complain("there is nothing to draw here. Put the cursor in an automaton, a regex or a grammar.")
  end
  local _, problem = vim.ui.open(path)
  if problem then
    complain(("the diagram is in %s, but it could not be opened: %s"):format(path, problem))
  end
end

--- Asks the server for the diagram under the cursor, and opens it in the system's viewer.
function M.open()
  local client = vim.lsp.get_clients({ bufnr = 0, name = "fadsl" })[1]
  if not client then
    return complain('the server is not running. Put fadsl-lsp on PATH, and call vim.lsp.enable("fadsl").')
  end
  local cursor = vim.lsp.util.make_position_params(0, client.offset_encoding)
  local command = { command = "fadsl.diagram", arguments = { cursor.textDocument.uri, cursor.position } }
  client:request("workspace/executeCommand", command, show, 0)
end

return M
