-- Edits top.v as a user would, and prints what Neovim makes of the server's answers.
local function await(what, is_done)
  assert(vim.wait(60000, is_done, 10), "no " .. what)
end

local function say(text)
  io.stdout:write(text .. "\n")
end

local function await_diagnostic(code)
  local function first()
    return vim.diagnostic.get(0)[1] or {}
  end
  local function code_of(found)
    return found.code or found.user_data and found.user_data.lsp.code
  end
  await(code, function() return code_of(first()) == code end)
  local found = first()
  say(code .. ": " .. vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col))
  vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
end

local function run()
  vim.cmd("edit top.v")
  await_diagnostic("unknown-net")

  vim.ui.select = function(items, _, choose) choose(items[1], 1) end
  vim.lsp.buf.code_action()
  await_diagnostic("constant-net")
  say(vim.fn.getline(4))

  local function popup()
    return vim.tbl_filter(function(window) return vim.api.nvim_win_get_config(window).relative ~= "" end, vim.api.nvim_list_wins())[1]
  end
  vim.fn.search("never =", "cw")
  vim.lsp.buf.hover()
  await("hover", popup)
  say(table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(popup()), 0, -1, true), "\n"))
  vim.api.nvim_win_close(popup(), true)

  vim.fn.search("carry", "w")
  vim.lsp.buf.definition()
  await("definition", function() return vim.fn.expand("%:t") == "half.v" end)
  say(vim.fn.expand("%:t") .. ": " .. vim.fn.getline("."):sub(vim.fn.col(".")))

  local function listed()
    return vim.list_extend(vim.fn.getqflist(), vim.fn.getloclist(0))
  end
  vim.lsp.buf.document_symbol()
  await("outline", function() return #listed() > 0 end)
  say(table.concat(vim.tbl_map(function(entry) return entry.text end, listed()), ", "))
end

local is_ok, cause = pcall(run)
io.stderr:write(is_ok and "" or cause)
vim.cmd(is_ok and "qall!" or "cquit")
