// Headers in the styles of real SDKs bind with no hints, with MinGW's system headers and with ours.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ref } from 'outrigger';
import { describe, expect, test } from 'vitest';
import { bindFixture, compileDll, onWindows, root, scratchDirectory, typeCheck } from '../../harness/index.js';

const vendor = (name: string) => join(root, 'test/windows/fixtures/vendors', name);

describe.each([
  ['win-x86', 'built-in'],
  ['win-x86', 'mingw'],
  ['win-x64', 'built-in'],
  ['win-x64', 'mingw'],
])('on %s with the %s headers', (runtime, windowsHeaders) => {
  async function bindVendor(name: string, source: string, build: object, options = {}) {
    const library = await compileDll(name, [vendor(source)], { runtime, ...build });
    const headers = [vendor(`${name}.h`)];
    return bindFixture(`${name}-${runtime}-${windowsHeaders}`, { headers, library, windowsHeaders, ...options });
  }

  test('a card reader has annotations, GUIDs and BSTRs', async () => {
    const flags = ['-loleaut32', '-DUNICODE'];
    const binding = await bindVendor('CardReader', 'CardReader.c', { flags }, { defines: ['UNICODE'] });
    const contactless = '50dd5230-ba8a-11d1-bf5d-0000f805f530';
    expect(binding).toMatchObject({ CR_CLASS_CONTACTLESS: contactless, CR_E_NO_CARD: 0x80040200 | 0 });
    expect(binding).not.toHaveProperty('MAX_PATH');
    expect(binding.report.skipped).toEqual([]);
    const usage = `import { launch } from 'BINDING';
      const name: string | null = (await (await launch()).CrGetHolder('Dr')).pbstrName;`;
    expect(await typeCheck(binding.directory, usage)).toBe('');

    await using reader = await binding.launch(onWindows);
    const pInfo = { bSlot: 2, guidClass: contactless, wszName: '読取機' };
    expect(await reader.CrDescribe(contactless)).toEqual({ result: 0, pInfo });
    expect(await reader.CrIsSlot(pInfo, 2)).toBe(1);
    const next = contactless.replace('5230', '5231');
    expect(await reader.CrNextId(contactless)).toEqual({ result: next, pPrevious: contactless });
    expect(await reader.CrSumIds([contactless, next])).toBe(0x50dd5230 + 0x50dd5231);
    const { pbRecv, pcbUsed } = await reader.CrTransmit(Uint8Array.of(0, 0xa4, 4), 258);
    expect([[...pbRecv], pcbUsed]).toEqual([[4, 0xa4, 0, 0x90, 0], 5]);
    expect(await reader.CrGetHolder('Dr\0.')).toEqual({ result: 0, pbstrName: 'Dr\0. Zoë' });
    expect(await reader.CrGetVersion()).toBe('2.1');
    expect(await reader.CrGetReaderName(64)).toEqual({ result: 4, pszName: 'Desk' });
  });

  test("a camera has Microsoft's layout, and a callback with annotations", async () => {
    const folder = scratchDirectory();
    writeFileSync(join(folder, 'Windows.h'), '');
    const flags = [`-I${folder}`, '-D_In_=', '-D_In_reads_bytes_(n)=', '-D_Inout_updates_(n)='];
    const binding = await bindVendor('Camera', 'Camera.c', { abi: 'microsoft', flags });
    await using camera = await binding.launch(onWindows);
    const seen = {};
    const grabbed = await camera.CamGrab(async (window, frame, pixels) => {
      Object.assign(seen, { window, frame: await frame.$get(), pixels: [...pixels] });
      return 7;
    });
    expect(grabbed).toBe(7);
    const area = { left: 0, top: 0, right: 2, bottom: 2 };
    expect(seen.frame).toEqual({
      channel: 5,
      dropped: 1,
      ticks: 0x123456789n,
      exposure: 0.25,
      area,
      format: -(2 ** 31),
    });
    expect(seen.pixels).toEqual([9, 0, 7, 255]);
    // A window's handle outlives the callback.
    expect(seen.window).toBe(await camera.CamPreviewWindow());
    const pixels = Uint16Array.of(0, 0xff00);
    await camera.CamInvert(pixels);
    expect([...pixels]).toEqual([0xffff, 0xff]);
  });

  test("a meter's header compiles only as C++", async () => {
    const binding = await bindVendor('Meter', 'Meter.cpp', { flags: ['-fno-exceptions'] });
    expect(binding).toMatchObject({ METER_CHANNELS: 4, Range: { Volts: 1 } });
    await using meter = await binding.launch(onWindows);
    const sample = ref();
    expect(await meter.MeterRead(2, sample, 5)).toBe(true);
    expect(sample.value).toEqual({ overload: true, range: 1, value: 2.5 });
    expect(await meter.MeterLabel('Ω😀')).toBe(3);
    await expect(meter.$alloc('Listener')).rejects.toThrow(/size/);
  });
});
