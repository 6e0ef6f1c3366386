import fc from 'fast-check';

fc.configureGlobal({ seed: Number(process.env.INTRAY_SEED ?? 1) });
