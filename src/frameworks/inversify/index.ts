import { ts } from 'ts-morph'
import { calleeName } from '../containers/call.js'
import { containerAdapter } from '../containers/read.js'
import { DECORATOR_PACKAGES, Inversify } from './library.js'

export const inversifyAdapter = containerAdapter({
  framework: 'inversify',
  packages: ['inversify', 'inversify-express-utils', ...DECORATOR_PACKAGES],
  duplicates: 'ambiguous',
  methods:
    /Container|createChild|(re|un)?bind(Sync|Async)?|load(Sync|Async)?|(try)?[gG]et(All)?(Named|Tagged)?(Async)?|resolve/,
  isRegistration: ({ node }) =>
    ts.isCallExpression(node) &&
    /^(re)?bind/.test(calleeName(node)) &&
    ts.isPropertyAccessExpression(node.parent) &&
    /^to([A-Z]|$)/.test(node.parent.name.text) &&
    node.parent.name.text !== 'toString',
  adviceFor: ({ label }) =>
    `Bind ${label}, load the ContainerModule that binds it, or mark the dependency \`@optional()\`.`,
  start: (session) => new Inversify(session).hooks(),
})
