-- For wrk, from bench_load.py. Sends the listed requests in turn, and holds each reply against the answers that are
-- right for its request. The daemon echoes the request's id, which is its place in the list.
local requests, allowed, turn, threads = {}, {}, 0, {}
wrong = 0

function setup(thread) table.insert(threads, thread) end

function init(args)
  for line in io.lines(args[1]) do
    local route, body, answers = line:match("(.-)\t(.-)(\t.*)")
    local id = #requests + 1
    requests[id], allowed[id] = wrk.format("POST", route, {["X-Request-Id"] = tostring(id)}, body), answers .. "\t"
  end
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end

function response(status, headers, body)
  local gist = body:match('"costs":%[.-%]%]') or body:match('"cost":[^,}]*') or body:match('"valid":%a*')
  local answers = allowed[tonumber(headers["X-Request-Id"])]
  if status ~= 200 or not gist or not answers or not answers:find("\t" .. gist .. "\t", 1, true) then
    wrong = wrong + 1
    if wrong == 1 then io.stderr:write(status, " ", body:sub(1, 300), "\n") end
  end
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format('{"answers": %d, "wrong": %d, "lost": %d, "p50_ms": %f, "p99_ms": %f}', summary.requests,
    threads[1]:get("wrong"), errors.connect + errors.read + errors.write + errors.timeout,
    latency:percentile(50) / 1000, latency:percentile(99) / 1000))
end
