// The AssemblyScript built-ins that kernels may use, as TypeScript sees them. builtins.host.ts implements them.
// docs/kernels.md has the rules that keep the two languages in step.

declare type i32 = number;
declare type f32 = number;
declare type f64 = number;
declare type bool = boolean;

/** Truncates a float that is in range, wraps an integer sum, or turns a condition into 0 or 1. */
declare function i32(value: number | boolean): i32;
/** Rounds to single precision. It goes around every f32 operation and literal. */
declare function f32(value: number): f32;
declare function f64(value: number): f64;

declare function min(a: number, b: number): number;
declare function max(a: number, b: number): number;
declare function abs(value: number): number;
declare function floor(value: number): number;
declare function sqrt(value: number): number;
declare function clz(value: i32): i32;
declare function ctz(value: i32): i32;
declare function popcnt(value: i32): i32;
