/** Tokens that are syntax in Mermaid, DOT, Markdown or HTML. */
const AWKWARD_TOKENS = [
  'say "hi" \\n \\',
  'map[string]Box[*a.T] (x) {y} |z|',
  '</script><img src=x onerror=alert(1)><!--',
  '`a` **b** _c_ %%{init}%% #35; &lt; $$x$$ end',
]

/** A Nest application whose one service needs each of those tokens. All but the last are provided. */
export const AWKWARD_APP = {
  'package.json': '{ "dependencies": { "@nestjs/common": "11", "@nestjs/core": "11" } }',
  'tsconfig.json': '{ "compilerOptions": { "experimentalDecorators": true, "emitDecoratorMetadata": true } }',
  'main.ts': `import { Inject, Injectable, Module } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'

@Injectable()
class Service {
  constructor(${AWKWARD_TOKENS.map((token, index) => `@Inject(${JSON.stringify(token)}) p${index}: string`).join(', ')}) {}
}

@Module({ providers: [Service, ...${JSON.stringify(AWKWARD_TOKENS.slice(0, -1).map((provide) => ({ provide, useValue: '' })))}] })
class AppModule {}

NestFactory.create(AppModule)
`,
}
