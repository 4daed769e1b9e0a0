import { ts } from 'ts-morph'
import { isParameterProperty } from '../../frontend/symbols/members.js'
import { constructorOf, hasModifier } from '../../frontend/syntax.js'
import { mentionsOfField } from '../code/mentions.js'
import type { CheckContext } from '../context.js'
import type { ContainerVariable, Flow, LookUp } from './flow.js'
import { usesOf } from './uses.js'

/**
 * The look-ups that subclasses make in a container which their base class keeps. A subclass that passes the container
 * up from a constructor of its own is left out, since that constructor's parameter is reported.
 */
export function lookUpsInSubclasses(
  { meanings, references }: CheckContext,
  { module, node, container, member }: ContainerVariable,
  { fields }: Flow,
): LookUp[] {
  const base = ts.findAncestor(node, ts.isClassLike)
  if (!base || fields.length === 0 || hasModifier(node, ts.SyntaxKind.PrivateKeyword)) return []
  // Such a field holds the options, and not the container in them.
  if (member !== undefined && isParameterProperty(node)) return []
  return references
    .subclassesOf({ module, node: base })
    .filter((subclass) => ts.isPropertyDeclaration(node) || member !== undefined || !constructorOf(subclass.node))
    .flatMap((subclass) =>
      fields
        .flatMap((field) => mentionsOfField(subclass.node, field))
        .flatMap((mention) => usesOf(meanings, container, { module: subclass.module, node: mention })),
    )
    .filter((use) => use.kind === 'look-up')
}
