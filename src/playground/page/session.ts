// One opened source, its two workers, and the panels that show it.

import type { Backend } from '../../types.js';
import type { Curve, Opened, Subject } from '../protocol.js';
import { showCloud } from './cloud.js';
import { showComparison } from './compare.js';
import { readControls, resetControls } from './controls.js';
import { announce, byId, choose, chosen, input, report, setText, showBars } from './dom.js';
import { showFigures, showSource } from './figures.js';
import { markCurrent, showCurves } from './plot.js';
import { Remote, Stopped } from './remote.js';
import { duration, size } from './units.js';

/** In the order in which they are brought up to date. */
const PANELS = ['frame', 'cloud', 'view'] as const;
type Panel = (typeof PANELS)[number];

const CURVES = ['pyramid', 'JPEG', 'WebP', 'PNG', 'predictive', 'packed', 'wavelet', 'graph', 'diffusion'] as const;
const BACKENDS: Record<Backend, string> = { simd: 'SIMD', wasm: 'Scalar WebAssembly', js: 'TypeScript' };

export class Session {
  /** Whether the last attempt to code a frame failed. */
  codingFailed = false;
  /** For the long jobs, so that the sliders never wait behind them. */
  private readonly background = new Remote();
  private readonly stale = new Set<Panel>();
  private refreshing?: Promise<void>;
  private closed = false;

  constructor(
    private readonly coder: Remote,
    readonly source: Opened,
  ) {
    showSource(source);
    showFigures();
    showBars('speeds', []);
    resetControls(source);
    announce('problem');
    announce('warning', source.warnings.join('\n'));
    byId('view').hidden = input('viewpoint').disabled = !source.hasPhoto;
    byId('no-photo').hidden = source.hasPhoto;
    byId('photo-codec').hidden = source.type !== 'u8';
    if (source.type !== 'u8' && chosen('subject') === 'jpeg') choose('subject', 'decoded');
    showCurves([]);
    setText('plot-state', 'measuring…');
  }

  close(): void {
    this.closed = true;
    this.coder.stop();
    this.background.stop();
  }

  /** Brings panels up to date with the controls. Changes made meanwhile are merged into one more round. */
  refresh(...panels: Panel[]): Promise<void> {
    for (const panel of panels.length > 0 ? panels : PANELS) this.stale.add(panel);
    readControls(this.source);
    this.refreshing ??= this.catchUp();
    return this.refreshing;
  }

  private async catchUp(): Promise<void> {
    const main = document.querySelector('main') as HTMLElement;
    main.setAttribute('aria-busy', 'true');
    while (this.stale.size > 0) {
      for (const panel of PANELS) if (this.stale.delete(panel)) await this[panel]().catch(report);
    }
    if (!this.closed) main.setAttribute('aria-busy', 'false');
    this.refreshing = undefined;
  }

  private async frame(): Promise<void> {
    const isSequence = this.source.frames > 1;
    try {
      const coded = await this.coder.call('code', input('frame').valueAsNumber, readControls(this.source));
      if (this.codingFailed) announce('problem');
      this.codingFailed = false;
      showFigures(coded);
      showComparison(coded);
      markCurrent(coded.quality && !isSequence ? { bytes: coded.bytes, psnr: coded.quality.plottedPsnr } : undefined);
    } catch (error) {
      if (error instanceof Stopped) return;
      this.codingFailed = true;
      showFigures();
      markCurrent(undefined);
      throw error;
    }
  }

  private async cloud(): Promise<void> {
    if (!showCloud) return setText('cloud-name', 'This browser has no WebGL 2');
    const cloud = await this.coder.call('cloud', chosen('subject') as Subject);
    showCloud(cloud);
    setText('cloud-name', cloud.bytes ? `The JPEG nearest in size: ${size(cloud.bytes)}` : '');
  }

  private async view(): Promise<void> {
    if (!this.source.hasPhoto) return;
    const picture = await this.coder.call('view', input('viewpoint').valueAsNumber);
    const canvas = Object.assign(byId<HTMLCanvasElement>('view'), { width: picture.width, height: picture.height });
    canvas.getContext('2d')?.drawImage(picture, 0, 0);
    picture.close();
  }

  async plot(): Promise<void> {
    const curves: Curve[] = [];
    const notes = [...(this.source.frames > 1 ? ['first frame'] : []), 'dotted lines are lossless'];
    for (const name of CURVES) {
      try {
        const points = await this.background.call('curve', name, this.source.first, this.source.range);
        if (points.length > 0) curves.push({ name, points });
        showCurves(curves);
      } catch (error) {
        if (error instanceof Stopped) return;
        notes.push(`${name}: ${(error as Error).message}`);
      }
    }
    setText('plot-state', notes.join(' · '));
  }

  async race(): Promise<void> {
    const coding = readControls(this.source);
    const rows = [];
    for (const [backend, name] of Object.entries(BACKENDS) as [Backend, string][]) {
      setText('race', `Timing ${name}…`);
      const times = await this.background.call('time', backend, this.source.first, coding === 'stored' ? {} : coding);
      const text = times ? `${duration(times.encodeMs)} + ${duration(times.decodeMs)}` : 'cannot run here';
      rows.push({ name, text, size: times ? times.encodeMs + times.decodeMs : 0 });
      showBars('speeds', rows);
    }
  }

  async download(): Promise<void> {
    setText('download', 'Coding…');
    const stream = await this.background.call('wholeStream', this.source.recipe, readControls(this.source));
    const link = document.createElement('a');
    link.href = URL.createObjectURL(stream);
    link.download = `${this.source.name.replace(/\.\w+$/, '')}.edgl`;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  }
}
