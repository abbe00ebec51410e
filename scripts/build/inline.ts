// Removes from a bundle of kernels what only JavaScript pays for. To its engines a module's constant is a variable like
// any other, and each accessor is a call that uses up a function's small allowance for inlining.

import { type AnyNode, type Expression, type Function as FunctionNode, type Program, parse } from 'acorn';
import { full } from 'acorn-walk';

/** A function that is one expression. */
interface Macro {
  parameters: string[];
  body: Expression;
  /** It reads each parameter once and in order, before it does anything else, so arguments can stand in their places. */
  isLinear: boolean;
}

/** Where an expression is being written out. */
interface Site {
  /** What stands for each parameter of the macro in hand. */
  bindings: Map<string, string>;
  /** Those that the enclosing function has to declare. */
  temporaries: string[];
}

const isNode = (value: unknown): value is AnyNode => typeof (value as AnyNode | null)?.type === 'string';

function childrenOf(node: AnyNode): AnyNode[] {
  const isName = (key: string) => (key === 'property' || key === 'key') && 'computed' in node && !node.computed;
  return Object.entries(node)
    .flatMap(([key, value]) => (isName(key) ? [] : value))
    .filter(isNode)
    .sort((a, b) => a.start - b.start);
}

const descendantsOf = (node: AnyNode): AnyNode[] => [node, ...childrenOf(node).flatMap(descendantsOf)];

function assignedIn(root: AnyNode): Set<string> {
  const names = new Set<string>();
  full(root, (node) => {
    const target = node.type === 'AssignmentExpression' ? node.left : node.type === 'UpdateExpression' && node.argument;
    if (target && target.type === 'Identifier') names.add(target.name);
  });
  return names;
}

function macroOf({ params, body: block }: FunctionNode): Macro | undefined {
  const [only, ...more] = block.type === 'BlockStatement' ? block.body : [];
  const body =
    only?.type === 'ReturnStatement' ? only.argument : only?.type === 'ExpressionStatement' && only.expression;
  if (!body || more.length > 0 || assignedIn(body).size > 0) return undefined;
  const parameters = params.map((parameter) => (parameter.type === 'Identifier' ? parameter.name : ''));
  const nodes = descendantsOf(body);
  const reads = nodes.flatMap((node) =>
    node.type === 'Identifier' && parameters.includes(node.name) ? node.name : [],
  );
  const isPlain = ({ type }: AnyNode) => !/Call|Conditional|Logical/.test(type);
  return { parameters, body, isLinear: `${reads}` === `${parameters}` && nodes.slice(1).every(isPlain) };
}

/** The top-level variables that nothing assigns to, and that hold a number or a function of Math, as source text. */
function constantsOf(program: Program, source: string): Map<string, string> {
  const assigned = assignedIn(program);
  const names = program.body
    .flatMap((statement) => (statement.type === 'VariableDeclaration' ? statement.declarations : []))
    .flatMap(({ id }) => descendantsOf(id))
    .flatMap((node) => (node.type === 'Identifier' && !assigned.has(node.name) ? node.name : []));
  const values: Record<string, unknown> = new Function(`${source}; return { ${names} };`)();
  const constants = new Map<string, string>();
  for (const [name, value] of Object.entries(values)) {
    if (typeof value === 'number') constants.set(name, `(${Object.is(value, -0) ? '-0' : value})`);
    if (typeof value === 'function' && value.name in Math && Math[value.name as keyof Math] === value) {
      constants.set(name, `Math.${value.name}`);
    }
  }
  return constants;
}

/** The function of mem.host.ts that assigns the views of memory. */
const ATTACH = 'attachMemory';

/**
 * `source` is a script in which no inner name shadows a top-level one, as esbuild leaves it. The result is its variables,
 * and a function `bind(buffer)` that returns the expression `kernels`. The functions lie inside that, where the views of
 * memory are constants: an engine then compiles their addresses and lengths into the code.
 */
export function inline(source: string, kernels: string): string {
  const program = parse(source, { ecmaVersion: 'latest' });
  const constants = constantsOf(program, source);
  const macros = new Map<string, Macro | undefined>();
  for (const node of program.body) if (node.type === 'FunctionDeclaration') macros.set(node.id.name, macroOf(node));

  function expand({ parameters, body, isLinear }: Macro, given: AnyNode[], site: Site): string {
    const bindings = new Map<string, string>();
    const steps: string[] = [];
    for (const [i, parameter] of parameters.entries()) {
      const argument = `(${write(given[i], site)})`;
      const temporary = `$${site.temporaries.length}`;
      const isDirect = isLinear || /^\(+-?[\d.]+\)+$/.test(argument);
      bindings.set(parameter, isDirect ? argument : temporary);
      if (isDirect) continue;
      site.temporaries.push(temporary);
      steps.push(`${temporary} = ${argument}`);
    }
    return `(${[...steps, write(body, { ...site, bindings })].join(', ')})`;
  }

  function write(node: AnyNode, site: Site): string {
    if (node.type === 'Identifier') return site.bindings.get(node.name) ?? constants.get(node.name) ?? node.name;
    const macro = node.type === 'CallExpression' && node.callee.type === 'Identifier' && macros.get(node.callee.name);
    if (macro) return expand(macro, node.arguments, site);
    let text = '';
    let at = node.start;
    for (const child of childrenOf(node)) {
      text += source.slice(at, child.start) + write(child, site);
      at = child.end;
    }
    return text + source.slice(at, node.end);
  }

  const variables: string[] = [];
  const functions: string[] = [];
  for (const node of program.body) {
    const site: Site = { bindings: new Map(), temporaries: [] };
    if (node.type === 'VariableDeclaration') {
      for (const { id, init } of node.declarations) {
        if (id.type !== 'Identifier' || constants.has(id.name)) continue;
        // An enum is an object that a call fills, and esbuild has already written out its members.
        if (init?.type === 'CallExpression' && init.callee.type !== 'Identifier') continue;
        variables.push(`var ${id.name} = ${init ? write(init, site) : 0};`);
      }
    } else if (node.type !== 'FunctionDeclaration') {
      throw new Error(`A kernel's module may only declare things, but has: ${source.slice(node.start, node.end)}`);
    } else if (node.id.name === ATTACH) {
      functions.unshift(...node.body.body.map(({ start, end }) => `const ${source.slice(start, end)}`));
    } else {
      const body = write(node.body, site).slice(1);
      const declaration = site.temporaries.length > 0 ? `var ${site.temporaries};` : '';
      functions.push(`${source.slice(node.start, node.body.start)}{${declaration}${body}`);
    }
  }
  return `${variables.join('\n')}\nfunction bind(buffer) {\n${functions.join('\n')}\nreturn ${kernels}}`;
}
