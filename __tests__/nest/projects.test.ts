import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { brief, check } from '../support/cli.js'
import { type Files, repository, tempFolder, writeFiles } from '../support/repository.js'
import { PROJECT_FILES } from './scenario.js'

const NEST = `import { Controller, forwardRef, Inject, Injectable, Module } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
`
const START = 'NestFactory.create(AppModule)'

const withImports = (sources: Record<string, string>): Files =>
  Object.fromEntries(Object.entries(sources).map(([file, text]) => [file, NEST + text]))
const checkProject = (sources: Record<string, string>, others: Files = {}) =>
  check(writeFiles(tempFolder(), { ...PROJECT_FILES, ...withImports(sources), ...others }))

test('the example shows a missing export, an erased token and a job that never runs', async () => {
  const { findings } = await check(path.join(import.meta.dirname, '../../examples/nest'))

  expect(findings.map(({ rule }) => rule)).toEqual(['erased-token', 'missing-provider', 'scope-mismatch'])
})

describe('roots', () => {
  test('a module that is started twice is one root, at its main file, and specs start none', async () => {
    const start = `import { AppModule } from './app'\n${START}`
    const { roots } = await checkProject({
      'app.ts': '@Module({}) export class AppModule {}',
      'backfill.ts': start,
      'main.ts': start,
      'broken.spec.ts': '@Module({ imports: [undefined] }) class Broken {}\nNestFactory.create(Broken)',
    })

    expect(roots).toMatchObject([{ name: 'AppModule', file: 'main.ts', status: 'ok' }])
  })

  test('each caller of a shared start-up function is a root', async () => {
    const app = (name: string) => `import { serve } from './serve'\n@Module({}) class ${name} {}\nserve(${name})`
    const { roots } = await checkProject({
      'serve.ts': 'export async function serve(root) { await NestFactory.create(root) }',
      'api.ts': app('ApiModule'),
      'jobs.ts': app('JobsModule'),
    })

    expect(roots.map(({ name, status }) => `${name} ${status}`)).toEqual(['ApiModule ok', 'JobsModule ok'])
  })

  test.each([
    "import('./app').then(({ AppModule }) => NestFactory.create(AppModule))",
    "import { AppModule } from './app'\nAppModule.load().then(async (root) => { await NestFactory.create(root) })",
  ])('a root module can come from a promise: %s', async (start) => {
    const report = await checkProject({
      'app.ts': `class Clock {}
        @Module({}) export class AppModule { constructor(clock: Clock) {} static async load() { return { module: AppModule } } }`,
      'main.ts': start,
    })

    expect(brief(report)).toEqual(['missing-provider/error app.ts:4'])
    expect(report.roots).toMatchObject([{ name: 'AppModule', file: 'main.ts' }])
  })

  test('what the start-up code takes from the application must be in some module', async () => {
    const { findings } = await checkProject({
      'main.ts': `class Users {} class Roles {} class Tracing {}
        @Module({ providers: [Users] }) class UsersModule {}
        @Module({ imports: [UsersModule] }) class AppModule {}
        const app = await ${START}
        try { app.get(Tracing) } catch {}
        app.get(Users).seed()
        app.get(Roles).seed()`,
    })

    expect(findings).toMatchObject([
      { line: 9, message: 'the start-up code needs Roles, which no module of the application provides' },
    ])
  })

  test('a root module that cannot be found is unverified', async () => {
    const report = await checkProject({ 'main.ts': `import { AppModule } from './gone'\n${START}` })

    expect(brief(report)).toEqual(['unverified/notice main.ts:4'])
  })

  test('an AppModule that a package starts is still checked', async () => {
    const report = await checkProject({
      'app.ts': 'class Clock {}\n@Module({}) export class AppModule { constructor(clock: Clock) {} }',
    })

    expect(brief(report)).toEqual(['missing-provider/error app.ts:4'])
  })

  test('middleware is not built by an application that serves no HTTP', async () => {
    const report = await checkProject({
      'main.ts': `@Injectable() class Stamp { constructor(@Inject('ink') ink) {} }
        @Module({}) class AppModule { configure(consumer) { consumer.apply(Stamp) } }
        NestFactory.createApplicationContext(AppModule)`,
    })

    expect(report.findings).toEqual([])
  })
})

describe('cycles across files', () => {
  const modules = (refer: (name: string) => string) => ({
    'main.ts': `import { AppModule } from './app'\n${START}`,
    'app.ts': `import { JobsModule } from './jobs'\n@Module({ imports: [${refer('JobsModule')}] }) export class AppModule {}`,
    'jobs.ts': `import { AppModule } from './app'\n@Module({ imports: [${refer('AppModule')}] }) export class JobsModule {}`,
  })

  test('modules that import each other need forwardRef', async () => {
    expect(brief(await checkProject(modules((name) => name)))).toEqual(['dependency-cycle/error app.ts:4'])
    expect(brief(await checkProject(modules((name) => `forwardRef(() => ${name})`)))).toEqual([])
  })

  test('a forwardRef to a third class does not mend a ring of classes', async () => {
    const report = await checkProject({
      'main.ts': `import { Egg } from './egg'\nimport { Hen } from './hen'
        @Module({ providers: [Egg, Hen, { provide: 'corn', useValue: 1 }] }) class AppModule {}\n${START}`,
      'egg.ts': "import { Hen } from './hen'\n@Injectable() export class Egg { constructor(hen: Hen) {} }",
      'hen.ts': `import { Egg } from './egg'
        @Injectable() export class Hen { constructor(egg: Egg, @Inject(forwardRef(() => 'corn')) corn) {} }`,
    })

    expect(brief(report)).toEqual(['dependency-cycle/error egg.ts:4'])
  })
})

describe('without emitDecoratorMetadata', () => {
  const sources = {
    'main.ts': `class Clock {}\n@Injectable() class Alarm { constructor(clock: Clock) {} }
      @Injectable() class Timer { constructor(@Inject(Clock) clock: Clock) {} }
      @Module({ providers: [Clock, Alarm, Timer] }) class AppModule {}\n${START}`,
  }
  const tsconfig = { 'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true } }' }

  test('only a parameter with a token is injected', async () => {
    expect(brief(await checkProject(sources, tsconfig))).toEqual(['erased-token/error main.ts:4'])
  })

  test('another build may still emit it', async () => {
    const swc = { '.swcrc': '{ "jsc": { "transform": { "decoratorMetadata": true } } }' }

    expect(brief(await checkProject(sources, { ...tsconfig, ...swc }))).toEqual([])
  })
})

test('a list that another file adds to may hold more providers', async () => {
  const { findings } = await checkProject({
    'list.ts': 'export const extras = []',
    'clock.ts': "import { extras } from './list'\nexport class Clock {}\nextras.push(Clock)",
    'main.ts': `import { Clock } from './clock'
      import { extras } from './list'
      @Injectable() class Alarm { constructor(clock: Clock) {} }
      @Module({ providers: [Alarm, ...extras] }) class AppModule {}
      ${START}`,
  })

  expect(findings).toMatchObject([
    { rule: 'unverified', message: expect.stringContaining('clock.ts adds to extras') as string },
  ])
})

test('a provider is unused only if nothing could set it going', async () => {
  const report = await checkProject({
    'main.ts': `@Injectable() class Spare {}
      @Injectable() class Warmer { onModuleInit() {} }
      @Controller() class Door {}
      @Module({ controllers: [Door], providers: [Spare, Warmer] }) class AppModule {}\n${START}`,
  })

  expect(report.findings.map(({ message }) => message)).toEqual(['nothing needs Spare'])
})

describe('a published dynamic module', () => {
  const manifest = { 'package.json': JSON.stringify({ name: 'mail', version: '1.0.0', main: 'index.ts' }) }
  const version = (parameters: string) =>
    withImports({
      'index.ts': `export class Clock {}
        @Injectable() export class Mailer { constructor(${parameters}) {} }
        @Module({ providers: [Mailer], exports: [Mailer] }) export class MailModule {
          static forRootAsync({ imports, inject, useFactory }) {
            const providers = [{ provide: 'host', inject, useFactory }, { provide: 'port', useValue: 25 }]
            return { module: MailModule, imports, providers }
          }
        }`,
    })
  const change = (parameters: string) => {
    const base = { ...PROJECT_FILES, ...manifest, ...version("@Inject('host') host") }
    return check(repository(base, version(`@Inject('host') host, ${parameters}`)), ['--base', 'HEAD~1'])
  }

  test('may need more of what its own method provides', async () => {
    expect((await change("@Inject('port') port")).findings).toEqual([])
  })

  test('breaks its users when it needs what they must provide', async () => {
    const { findings } = await change('clock: Clock')

    expect(findings).toMatchObject([
      { rule: 'breaking-provider-set', severity: 'error', message: 'MailModule.forRootAsync now needs Clock' },
    ])
  })
})

describe('a published module and service that are renamed', () => {
  const manifest = { 'package.json': JSON.stringify({ name: 'mail', version: '1.0.0', main: 'index.ts' }) }
  const version = (name: string, index: string, more = '') =>
    withImports({
      'index.ts': index,
      'mail.ts': `@Injectable() export class ${name}Service {}
        @Module({ providers: [${name}Service], exports: [${name}Service] }) export class ${name}Module {}\n${more}`,
    })
  const ALL = "export * from './mail'"
  const breaks = async (head: Files) => {
    const base = { ...PROJECT_FILES, ...manifest, ...version('Mail', ALL) }
    const { findings } = await check(repository(base, head), ['--base', 'HEAD~1'])
    return findings.map(({ message }) => message)
  }
  const OLD_NAMES = "export { PostModule as MailModule, PostService as MailService } from './mail'"

  test.each([
    ['by the entry', OLD_NAMES, ''],
    ['beside the new ones', `${ALL}\n${OLD_NAMES}`, ''],
    ['as constants', ALL, 'export const MailModule = PostModule\nexport const MailService = PostService'],
  ])('break nobody while the old names are exported %s', async (_, index, more) => {
    expect(await breaks(version('Post', index, more))).toEqual([])
  })

  test('break their users when an old name is dropped', async () => {
    const onlyModule = 'export { PostModule as MailModule }'

    expect(await breaks(version('Post', ALL))).toEqual(['MailModule is gone'])
    expect(await breaks(version('Post', ALL, onlyModule))).toEqual(['MailModule no longer gives MailService'])
  })

  test('break their users when only the exported name changes', async () => {
    const index = "export { MailModule as PostModule, MailService } from './mail'"

    expect(await breaks(version('Mail', index))).toEqual(['MailModule is gone'])
  })
})
