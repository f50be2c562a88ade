import { electronRuntime } from '../../../scripts/electron-runtime.mjs';

export default async function globalSetup() {
  process.env.TARSIER_TEST_ELECTRON = (await electronRuntime()).executable;
}
