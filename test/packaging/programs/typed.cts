import outrigger = require('outrigger');

outrigger.ref(1n).value satisfies bigint;
