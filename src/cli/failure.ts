// Turns whatever was thrown into one line and an exit status.

import { getSystemErrorMap } from 'node:util';
import { EdgelError } from '../errors.js';
import { inFlagTerms } from './flags/terms.js';

export const BAD_DATA = 1;
export const BAD_USAGE = 2;

/** A failure that is already worded for the user. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly status = BAD_DATA,
    /** As `--json` reports it: an EdgelError's code, a system error's, or one of the command's own. */
    readonly code = 'bad-data',
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

export const usage = (message: string): Failure => new Failure(message, BAD_USAGE, 'usage');

const SYSTEM_ERRORS: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EPIPE: 'the reader closed the pipe',
  EISDIR: 'it is a folder, not a file',
  ENOENT: 'no such file or folder',
  ENOTDIR: 'part of the path is a file, not a folder',
};

export function explain(error: unknown): Failure {
  if (error instanceof Failure) return error;
  const cause = { cause: error };
  if (error instanceof EdgelError) {
    const aboutOptions = error.code === 'invalid-argument' && /^options\b/.test(error.message);
    return new Failure(inFlagTerms(error.message), aboutOptions ? BAD_USAGE : BAD_DATA, error.code, cause);
  }
  const { code = 'internal', errno, message = String(error) } = Object(error) as NodeJS.ErrnoException;
  const system = SYSTEM_ERRORS[code] ?? (errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1]);
  return new Failure(system ?? `${message} (set EDGEL_DEBUG=1 for a trace)`, BAD_DATA, code, cause);
}

/** A failure that already says which file it is about. */
class NamedFailure extends Failure {}

/** Runs `work`, and puts `subject` in front of a failure that names no file yet. */
export async function about<T>(subject: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw naming(subject, error);
  }
}

/** A mistake of usage is not the file's, and keeps its words. */
export function naming(subject: string, error: unknown): Failure {
  const failure = explain(error);
  if (failure instanceof NamedFailure || failure.status === BAD_USAGE) return failure;
  return new NamedFailure(`${subject}: ${failure.message}`, failure.status, failure.code, { cause: error });
}

/** A failure as it travels between threads. */
export type FailureData = Pick<Failure, 'message' | 'status' | 'code'> & { isNamed: boolean; trace?: string };

export function failureData(error: unknown): FailureData {
  const failure = explain(error);
  const { message, status, code } = failure;
  return { message, status, code, isNamed: failure instanceof NamedFailure, trace: Object(error).stack };
}

export const failureFrom = ({ message, status, code, isNamed, trace }: FailureData): Failure =>
  new (isNamed ? NamedFailure : Failure)(message, status, code, { cause: trace });
