-- A little of everything that Lua programs do. No result depends on the order of a hash table.

local function fibonacci(n)
  if n < 2 then return n end
  return fibonacci(n - 1) + fibonacci(n - 2)
end
assert(fibonacci(16) == 987)

local composite, primes = {}, {}
for n = 2, 1500 do
  if not composite[n] then
    primes[#primes + 1] = n
    for multiple = n * n, 1500, n do composite[multiple] = true end
  end
end
print("primes", #primes, primes[#primes])

local seed = 68000
local function random(limit)
  seed = (seed ~ seed << 13) & 0xffffffff
  seed = seed ~ seed >> 17
  seed = (seed ~ seed << 5) & 0xffffffff
  return (seed & 0xffff) % limit + 1
end

local scores = {}
for i = 1, 150 do scores[i] = random(10000) end
table.sort(scores, function(a, b) return a > b end)
print("sorted", table.concat(scores, " ", 1, 5))

local syllables, names = { "ka", "ri", "mon", "del", "tu", "shi" }, {}
for i = 1, 150 do names[i] = syllables[random(6)] .. syllables[random(6)] end
local text, counts, distinct = table.concat(names, " "), {}, 0
for word in text:gmatch("%a+") do
  if not counts[word] then distinct = distinct + 1 end
  counts[word] = (counts[word] or 0) + 1
end
local shouted, changes = text:gsub("(k%a)(%a*)", function(head, tail) return head:upper() .. tail:reverse() end)
print("strings", distinct, changes, shouted:sub(1, 40), shouted:find("mon[dt]"))

local Vector = {}
Vector.__index = Vector
function Vector.new(x, y) return setmetatable({ x = x, y = y }, Vector) end
function Vector.__add(a, b) return Vector.new(a.x + b.x, a.y + b.y) end
function Vector:length() return math.sqrt(self.x * self.x + self.y * self.y) end
local position, velocity, gravity = Vector.new(0, 0), Vector.new(1.5, 20), Vector.new(0, -0.25)
for _ = 1, 120 do
  velocity = velocity + gravity
  position = position + velocity
end
print("objects", string.format("%.2f %.2f %.3f", position.x, position.y, position:length()))

local function tree(depth)
  if depth == 0 then return {} end
  return { tree(depth - 1), tree(depth - 1) }
end
local function size(node) return node[1] and 1 + size(node[1]) + size(node[2]) or 1 end
for _ = 1, 3 do assert(size(tree(6)) == 127) end
collectgarbage()

local function squares(count)
  return coroutine.wrap(function()
    for n = 1, count do coroutine.yield(n * n) end
  end)
end
local sum, failures = 0, 0
for square in squares(150) do
  sum = sum + square
  if not pcall(function() if square % 7 == 0 then error({ square }) end end) then failures = failures + 1 end
end
print("coroutines", sum, failures)

local cube = load("local x = ... return x * x * x // 1")
print("numbers", cube(1 << 20), 7 // -2, 7.5 % 2, string.unpack(">i3", string.pack(">i3", -70000)), tonumber("0x1p4"))
