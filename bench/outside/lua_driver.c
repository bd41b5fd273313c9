/* Runs the Lua script on the standard input. */
#include "bench.h"
#include "lauxlib.h"
#include "lua.h"
#include "lualib.h"

int main(void) {
  static char script[16384];
  int size = read_input(script, sizeof script);
  lua_State *lua = luaL_newstate();
  require(lua != NULL, "a Lua state");
  luaL_openlibs(lua);
  if (luaL_loadbuffer(lua, script, size, "=script") != LUA_OK || lua_pcall(lua, 0, 0, 0) != LUA_OK)
    require(0, lua_tostring(lua, -1));
  lua_close(lua);
  return 0;
}
