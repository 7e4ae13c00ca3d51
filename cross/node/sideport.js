#!/usr/bin/env node
// Runs the sideport.wasm that lies beside this file, under Node 18.17 or later, as if it were the
// native program: with the same arguments, files, environment and exit status.
'use strict';

// Node would say that its WASI is experimental at each start, among sideport's own messages.
process.removeAllListeners('warning');

const { readFileSync } = require('node:fs');
const { WASI } = require('node:wasi');

const wasi = new WASI({
    version: 'preview1',
    args: ['sideport', ...process.argv.slice(2)],
    // WASI has no working folder, so sideport takes it from PWD.
    env: { ...process.env, PWD: process.cwd() },
    preopens: { '/': '/' },
    returnOnExit: true,
});
const code = new WebAssembly.Module(readFileSync(`${__dirname}/sideport.wasm`));
const instance = new WebAssembly.Instance(code, { wasi_snapshot_preview1: wasi.wasiImport });
process.exitCode = wasi.start(instance);
