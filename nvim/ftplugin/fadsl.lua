vim.bo.commentstring = "// %s"
vim.bo.comments = "://"

vim.api.nvim_buf_create_user_command(0, "FadslDiagram", function()
  require("fadsl.diagram").open()
end, { desc = "Open the diagram of the definition under the cursor" })

vim.b.undo_ftplugin = "setlocal commentstring< comments< | silent! delcommand -buffer FadslDiagram"
