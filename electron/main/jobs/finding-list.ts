import type { Finding } from '../../contract/archives.ts';
import type { CallOptions } from '../engine-client/connection.ts';
import type { Job } from './job.ts';

const LISTED_FINDINGS = 500;

/** Gathers what a job's call finds wrong. */
export class FindingList {
  readonly first: Finding[] = [];
  count = 0;

  constructor(private readonly job: Job) {}

  get callOptions(): CallOptions {
    return {
      signal: this.job.signal,
      onReport: (report) => {
        if (report.type !== 'finding') this.job.follow(report);
        else if (++this.count <= LISTED_FINDINGS) this.first.push(report.finding);
      },
    };
  }
}
