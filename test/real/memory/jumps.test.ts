// Libraries that report errors by longjmp.
import { crc32, deflateSync } from 'node:zlib';
import { ref } from 'outrigger';
import { expect, test } from 'vitest';
import { bindFixture } from '../../harness/index.js';

test("Lua runs a script, and catches luaL_error from the client's function", async () => {
  const { launch } = await bindFixture('lua', { headers: ['lua.h', 'lauxlib.h', 'lualib.h'], pkgConfig: 'lua5.4' });
  await using lua = await launch();
  const state = await lua.luaL_newstate();
  await lua.luaL_openlibs(state);
  await lua.lua_pushcclosure(
    state,
    async (inner) => {
      const number = await lua.luaL_checknumber(inner, 1);
      if (number < 0) return lua.luaL_error(inner, 'no root of %d', number);
      await lua.lua_pushnumber(inner, Math.sqrt(number));
      return 1;
    },
    0,
  );
  await lua.lua_setglobal(state, 'root');
  const evaluate = async (script: string) => {
    expect(await lua.luaL_loadstring(state, script)).toBe(0);
    return [await lua.lua_pcallk(state, 0, 1, 0, 0, null), await lua.lua_tolstring(state, -1, null)];
  };
  expect(await evaluate('return root(9)')).toEqual([0, '3.0']);
  expect(await evaluate('return root(-4)')).toEqual([2, expect.stringContaining('no root of -4')]);
  expect(await evaluate('return root("x")')).toEqual([2, expect.stringContaining('number expected')]);
  const loop = 'local n = 0 for i = -50, 49 do if not pcall(root, i) then n = n + 1 end end return n';
  expect(await evaluate(loop)).toEqual([0, '50']);
  await lua.lua_close(state);
});

test('libjpeg writes an image and reads it back, and a bad file rejects with its own message', async () => {
  const structs = { jpeg_error_mgr: { fields: { error_exit: { onThrow: 'unwind' } } } };
  const binding = await bindFixture('jpeg', { headers: ['jpeglib.h'], library: 'jpeg', structs });
  await using jpeg = await binding.launch();
  const errors = await jpeg.jpeg_std_error(await jpeg.$alloc('jpeg_error_mgr'));
  const describe = await errors.format_message;
  await errors.$set({
    error_exit: async (common) => {
      const text = Buffer.alloc(binding.JMSG_LENGTH_MAX);
      await describe(common, text);
      throw new Error(text.toString('latin1', 0, text.indexOf(0)));
    },
  });

  const writer = await jpeg.$alloc('jpeg_compress_struct');
  const [file, size] = [await jpeg.$alloc('uint8*'), await jpeg.$alloc('unsigned long')];
  await writer.$set({ err: errors });
  await jpeg.jpeg_create_compress(writer);
  await jpeg.jpeg_mem_dest(writer, file, size);
  await writer.$set({ image_width: 8, image_height: 8, input_components: 1, in_color_space: binding.JCS_GRAYSCALE });
  await jpeg.jpeg_set_defaults(writer);
  await jpeg.jpeg_start_compress(writer, 1);
  for (let row = 0; row < 8; row++) await jpeg.jpeg_write_scanlines(writer, [Buffer.alloc(8, 200)], 1);
  await jpeg.jpeg_finish_compress(writer);
  const encoded = await (await file.$get()).$read(Number(await size.$get()));

  const reader = await jpeg.$alloc('jpeg_decompress_struct');
  await reader.$set({ err: errors });
  await jpeg.jpeg_create_decompress(reader);
  await jpeg.jpeg_mem_src(reader, Buffer.from('not an image'));
  await expect(jpeg.jpeg_read_header(reader, 1)).rejects.toThrow('Not a JPEG file: starts with 0x6e 0x6f');

  await jpeg.jpeg_abort_decompress(reader);
  await jpeg.jpeg_mem_src(reader, encoded, encoded.length);
  await jpeg.jpeg_read_header(reader, 1);
  await jpeg.jpeg_start_decompress(reader);
  const rows = [Buffer.alloc(8)];
  for (let row = 0; row < 8; row++) {
    await jpeg.jpeg_read_scanlines(reader, rows, 1);
    expect(rows[0]).toEqual(Buffer.alloc(8, 200));
    rows[0].fill(0);
  }
});

/** A grey PNG file of two rows of two pixels. */
function tinyPng() {
  const word = (value: number) => Buffer.from(Uint32Array.of(value).buffer).reverse();
  const chunk = (type: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([word(data.length), body, word(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.concat([word(2), word(2), Buffer.of(8, 0, 0, 0, 0)])),
    chunk('IDAT', deflateSync(Buffer.of(0, 1, 2, 0, 3, 4))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

test('libpng reads an image into rows, and a bad file rejects with its own message', async () => {
  const functions = { png_create_read_struct: { params: { error_fn: { onThrow: 'unwind' } } } };
  const binding = await bindFixture('png', { headers: ['png.h'], library: 'png16', functions });
  await using png = await binding.launch();
  const onError = (_, message: string) => Promise.reject(new Error(message));

  async function read(file: Buffer) {
    const reader = await png.png_create_read_struct(binding.PNG_LIBPNG_VER_STRING, null, onError, null);
    const info = await png.png_create_info_struct(reader);
    let position = 0;
    await png.png_set_read_fn(reader, null, async (_, data, length) => {
      await data.$write(file.subarray(position, position + Number(length)));
      position += Number(length);
    });
    try {
      await png.png_read_info(reader, info);
      const rows = [Buffer.alloc(2), Buffer.alloc(2)];
      await png.png_read_image(reader, rows);
      return rows.map((row) => [...row]);
    } finally {
      await png.png_destroy_read_struct(ref(reader), ref(info), null);
    }
  }

  await expect(read(Buffer.from('not an image'))).rejects.toThrow('Not a PNG file');
  expect(await read(tinyPng())).toEqual([
    [1, 2],
    [3, 4],
  ]);
});
