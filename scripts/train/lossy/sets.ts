// The sets of examples that fit.py reads, and the networks that it leaves, in one folder.

import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { CompactNetwork } from '../../../src/runtime/network.js';
import { bytesOf } from '../../../src/samples.js';

export class ExampleSet {
  /** `spec` tells fit.py the network's shape and how to train it. */
  constructor(
    private readonly folder: string,
    readonly name: string,
    private readonly spec: { widths?: number[] } & Record<string, unknown>,
  ) {}

  clear(): void {
    writeFileSync(this.path('json'), JSON.stringify(this.spec));
    for (const ending of ['examples', 'weights']) writeFileSync(this.path(ending), '');
  }

  add(examples: Int16Array, weights: Float32Array): void {
    appendFileSync(this.path('examples'), bytesOf(examples));
    appendFileSync(this.path('weights'), bytesOf(weights));
  }

  /** EDGEL_PYTHON names a Python with PyTorch. */
  fit(steps: number): void {
    const script = fileURLToPath(new URL('fit.py', import.meta.url));
    execFileSync(process.env.EDGEL_PYTHON ?? 'python3', [script, this.folder, this.name, `${steps}`], {
      stdio: 'inherit',
    });
  }

  /** Before the first fit, a perceptron has no opinion: all its digits are 0. */
  network(): CompactNetwork {
    if (existsSync(this.path('network.json'))) return JSON.parse(readFileSync(this.path('network.json'), 'utf8'));
    const { widths = [] } = this.spec;
    const layers = widths.slice(1).map((outputs, layer) => [widths[layer], outputs]);
    return { layers, digits: layers.map(([inputs, outputs]) => 'S'.repeat((inputs + 3) * outputs)).join('') };
  }

  private path(ending: string): string {
    return join(this.folder, `${this.name}.${ending}`);
  }
}
