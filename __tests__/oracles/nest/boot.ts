import { createRequire } from 'node:module'
import { setImmediate } from 'node:timers/promises'
import { compileFunction } from 'node:vm'
import type { INestApplicationContext } from '@nestjs/common'
import { ContextIdFactory, ModuleRef, ModulesContainer } from '@nestjs/core'
import ts from 'typescript'

/** These applications do no I/O, so one that has not started after a few turns of the event loop never will. */
const TURNS_TO_START = 20

/** Compiles and starts an application on the real framework. Gives the reason if it does not start. */
export async function failureToStart(source: string): Promise<string | undefined> {
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    },
  })
  const exported = {} as { started: Promise<INestApplicationContext> }
  compileFunction(outputText, ['exports', 'require'])(exported, createRequire(import.meta.url))
  const outcome = exported.started.then(buildScopedMembers).then(() => undefined, String)
  return Promise.race([outcome, hang()])
}

async function hang(): Promise<string> {
  for (let turn = 0; turn < TURNS_TO_START; turn++) await setImmediate()
  return 'it hangs'
}

/** Nest puts off request-scoped and transient providers until their first use, and only then fails on them. */
async function buildScopedMembers(app: INestApplicationContext): Promise<void> {
  for (const module of app.get(ModulesContainer).values()) {
    if (module.name === 'InternalCoreModule') continue
    const moduleRef = module.getProviderByKey<ModuleRef>(ModuleRef).instance
    for (const member of [
      ...module.providers.values(),
      ...module.controllers.values(),
      ...module.injectables.values(),
    ]) {
      if (member.isDependencyTreeStatic() && !member.isTransient) continue
      await moduleRef.resolve(member.token, ContextIdFactory.create(), { strict: true })
    }
  }
}
