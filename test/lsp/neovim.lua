-- Uses the open script as a person would, and writes what it saw to seen.json.
local function wait(what, condition)
  assert(vim.wait(100000, condition, 20), "gave up on " .. what)
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false), "\n")
    end
  end
end

local function drive()
  wait("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  local diagnostic = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { diagnostic.lnum + 1, diagnostic.col })

  vim.cmd("normal K")
  wait("the hover", function() return floating_text() ~= nil end)
  local seen = { message = diagnostic.message, hover = floating_text() }

  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if options.format_item(item):find("printf") then return choose(item) end
    end
  end
  vim.cmd("normal gra")
  wait("the fix", function() return #vim.diagnostic.get(0) == 0 end)
  vim.cmd("write")
  vim.fn.writefile({ vim.json.encode(seen) }, "seen.json")
end

local ok, failure = pcall(drive)
if not ok then io.stderr:write(failure) end
vim.cmd(ok and "qall!" or "cquit")
