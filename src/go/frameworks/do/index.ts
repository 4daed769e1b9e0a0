/**
 * The adapter for samber/do, versions 1 and 2.
 *
 * A do provider takes only the injector, so its needs are not in its signature: they are the `do.Invoke` calls that its
 * body makes. `DoSession` therefore has the interpreter run each provider's body, and records the look-ups as that
 * provider's needs. Whether a failed look-up matters depends on what the code does with the error, which
 * error-handling.ts reads.
 *
 * See https://github.com/samber/do/blob/v2.0.0/di.go and invoke.go beside it.
 */

import { explore } from '../../interpreter/explore.js'
import type { Library } from '../../interpreter/library.js'
import { codeOf, type Unit } from '../../frontend/references/units.js'
import { walk } from '../../frontend/syntax/walk.js'
import type { Root } from '../../../model/graph.js'
import { readSets } from '../shared/sets.js'
import type { GoFramework } from '../adapter.js'
import { DO_V1, DO_V2, doManifest } from './manifest.js'
import { DEFAULT_INJECTOR, DEFERRED, DoSession, isNilLiteral } from './session.js'

function libraryAt(root: string): Library<Root> {
  return {
    // The debug pages take the injector only to show it.
    owns: (path) => path === root || (root === DO_V2 && path.startsWith(`${DO_V1}/http/`)),
    startText: /\bNew(?:WithOpts)?\b|\bDefault(?:Injector|RootScope)\b|\(\s*nil\b/,
    registrationText: /\bdo\.(?:Provide|Lazy|Eager)\w*[[(]/,
    containerCalls: { ...doManifest, areMethods: false },
    optionNames: root === DO_V2 ? new Set(Object.keys(DEFERRED)) : undefined,
    nilMeansGlobal: true,
    startsAt: ({ path, name, call }) => {
      if (path !== root) return undefined
      if (name === 'New' || name === 'NewWithOpts') return 'creates'
      return DEFAULT_INJECTOR.test(name) || isNilLiteral(call?.args[0]) ? 'global' : undefined
    },
    begin: (interpreter) => new DoSession(interpreter, root),
  }
}

export const doFramework: GoFramework = {
  read: ({ program }) => ({
    roots: [DO_V1, DO_V2].flatMap((root) => explore(program, libraryAt(root))),
    sets: readSets(program, libraryAt(DO_V2), isPackage),
  }),
}

/** A variable that is made with `do.Package`, or a function that returns what is. */
function isPackage(unit: Unit): boolean {
  const code = codeOf(unit)
  const result = unit.kind === 'func' ? unit.decl.type.results[0]?.type : undefined
  if (!code || (unit.kind === 'func' && result?.kind !== 'FuncType')) return false
  let found = false
  walk(code, (node) => {
    const name = node.kind === 'CallExpr' ? unit.file.qualifiedName(node.fun) : undefined
    found ||= name?.path === DO_V2 && name.name === 'Package'
    return !found && node.kind !== 'FuncLit'
  })
  return found
}
