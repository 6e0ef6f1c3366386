import { verifyLibrary } from '../../electron/engine/maintenance/verify.ts';

/** Verifies a library, and gives its findings along with the totals. */
export async function verified(library, options = {}) {
  const findings = [];
  const totals = await verifyLibrary(library, { ...options, onFinding: (finding) => findings.push(finding) });
  return { ...totals, findings };
}
