import { isInterface, opaquePartsOf } from '../../../go/types/inspect.js'
import { typeLabel } from '../../../go/types/label.js'
import type { Type } from '../../../go/types/model.js'
import { identical } from '../../../go/types/relations.js'
import type { Location } from '../../../snapshot/snapshot.js'
import type { Gap } from '../../../wiring/model.js'
import { gapOf, keyOf } from '../../go-keys.js'
import { isNamedAfter } from '../generate/names.js'
import type { Catalogue } from './catalogue.js'
import { type Contents, unreadGaps } from './contents.js'
import type { Plan, Unmet } from './plan.js'

/** What could still supply the types that nothing readable provides. */
export function gapsOf(plan: Plan, contents: Contents, catalogue: Catalogue, at: Location): Gap[] {
  const alsoSupplies = plan.unmet.filter(isShownUnread).map(({ type }) => keyOf(type).id)
  return [
    ...unreadGaps(contents).map((gap) => ({ ...gap, alsoSupplies })),
    ...plan.unmet.flatMap(({ type }) => (type.doubt ? gapOf(type.doubt, at, 'nothing') : aliasGaps(type, catalogue, at))),
  ]
}

/** Another module may import this one, and give its types. It is believed where the committed code bears it out. */
function isShownUnread({ type, borrowed }: Unmet): boolean {
  const variable = borrowed?.statement.lhs[0]
  return variable?.kind === 'Ident' && (isInterface(type) === 'yes' || isNamedAfter(variable.name, type))
}

/** A type is not missing while it, or a provided one, may be an alias in unread source. */
function aliasGaps(type: Type, catalogue: Catalogue, at: Location): Gap[] {
  const key = keyOf(type)
  if (key.declaredAt) return []
  const lookalikes = [...catalogue.offers].map((offer) => offer.type).filter((other) => identical(other, type) === 'unknown')
  if (lookalikes.length === 0) return []
  // The type's own source, where that is absent, mostly settles it. The rest is asked for only if it does not.
  const own = opaquePartsOf(type)
  return (own.length > 0 ? own : lookalikes.flatMap(opaquePartsOf)).flatMap(({ opaque }) => {
    if (!opaque) return []
    const reason = `nothing provides ${typeLabel(type)}, unless under another name, and ${opaque.reason}`
    return { ...gapOf(opaque, at, 'nothing'), reason, alsoSupplies: [key.id], onlyIfNeeded: true }
  })
}
