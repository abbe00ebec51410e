import { expect, test } from 'vitest';
import { decodeSequence } from '../../build/index.js';
import { workspace } from '../cli/support.js';
import { clip } from './pattern.js';
import { fixture } from './support.js';

test("the command in a video's refusal gives its frames, whatever its name and their timing", () => {
  const { write, shell, run, read } = workspace();
  write('clip.png', fixture('clip-joined.png'));
  shell("ffmpeg -f png_pipe -i clip.png -vf 'setpts=N*N*9' -fps_mode passthrough -c:v ffv1 'my $clip.mkv'");
  const [command] = /ffmpeg -i .*/.exec(run(['encode', 'my $clip.mkv']).stderr);
  expect(shell(command).status).toBe(0);
  expect([...decodeSequence(read('depth.edgl'))]).toEqual(clip);
});
