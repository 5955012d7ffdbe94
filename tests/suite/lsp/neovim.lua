-- Edits top.v as a user would, and prints what Neovim makes of the server's answers.

local function await(what, is_done)
  assert(vim.wait(60000, is_done, 10), "no " .. what)
end

local function say(text)
  io.stdout:write(text .. "\n")
end

local function first_diagnostic()
  return vim.diagnostic.get(0)[1] or {}
end

-- Older versions of Neovim keep the code only in the server's own diagnostic.
local function code_of(diagnostic)
  return diagnostic.code or diagnostic.user_data and diagnostic.user_data.lsp.code
end

-- Prints the text that the diagnostic covers, and moves the cursor to it.
local function await_diagnostic(code)
  await(code, function() return code_of(first_diagnostic()) == code end)

  local found = first_diagnostic()
  say(code .. ": " .. vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col))
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
end

local function apply_first_action()
  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
end

local function popup()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return window
    end
  end
end

local function hover()
  vim.lsp.buf.hover()
  await("hover", popup)

  local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(popup()), 0, -1, true)
  say(table.concat(lines, "\n"))
  vim.api.nvim_win_close(popup(), true)
end

local function go_to_definition_in(file)
  vim.lsp.buf.definition()
  await("definition", function() return vim.fn.expand("%:t") == file end)

  say(vim.fn.expand("%:t") .. ": " .. vim.fn.getline("."):sub(vim.fn.col(".")))
end

-- The version of Neovim decides which of its two lists gets the symbols.
local function listed_symbols()
  return vim.list_extend(vim.fn.getqflist(), vim.fn.getloclist(0))
end

local function outline()
  vim.lsp.buf.document_symbol()
  await("outline", function() return #listed_symbols() > 0 end)

  local names = vim.tbl_map(function(entry) return entry.text end, listed_symbols())
  say(table.concat(names, ", "))
end

local function run()
  vim.cmd("edit top.v")
  await_diagnostic("unknown-net")

  apply_first_action()
  await_diagnostic("constant-net")
  say(vim.fn.getline(4))

  vim.fn.search("never =", "cw")
  hover()

  vim.fn.search("carry", "w")
  go_to_definition_in("half.v")

  outline()
end

local is_ok, cause = pcall(run)
if is_ok then
  vim.cmd("qall!")
else
  io.stderr:write(cause)
  vim.cmd("cquit")
end
