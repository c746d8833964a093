vim.filetype.add({ extension = { auto = "fadsl" } })
