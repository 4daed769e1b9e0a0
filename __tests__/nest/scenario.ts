/** One small application in one file, and what di-check must say of it. */
export interface Scenario {
  readonly name: string
  /** Declares `AppModule`. Nest's own exports are in scope. */
  readonly source: string
  /** Every finding but `unused-provider`, as `rule/severity`. */
  readonly wants?: readonly string[]
  /** Text that the findings must hold. */
  readonly says?: readonly string[]
}

export const MISSING = ['missing-provider/error']
export const INVALID = ['invalid-wiring/error']
export const CYCLE = ['dependency-cycle/error']
export const ERASED = ['erased-token/error']
export const UNVERIFIED = ['unverified/notice']
export const SCOPE = ['scope-mismatch/warning']

export const PROJECT_FILES = {
  'package.json': JSON.stringify({ private: true, dependencies: { '@nestjs/common': '^11', '@nestjs/core': '^11' } }),
  'tsconfig.json': JSON.stringify({ compilerOptions: { experimentalDecorators: true, emitDecoratorMetadata: true } }),
}

/** The whole file, which exports the promise of the application's start as `started`. */
export function mainOf({ source }: Scenario, factory = 'create'): string {
  return `import { applyDecorators, Body, Catch, ConfigurableModuleBuilder, Controller, createParamDecorator } from '@nestjs/common'
import { Dependencies, forwardRef, Get, Global, Inject, Injectable, Logger, mixin, Module, Optional } from '@nestjs/common'
import { Scope, UseFilters, UseGuards, UseInterceptors, UsePipes } from '@nestjs/common'
import { APP_GUARD, ApplicationConfig, DiscoveryModule, DiscoveryService, ExternalContextCreator } from '@nestjs/core'
import { HttpAdapterHost, INQUIRER, LazyModuleLoader, ModulesContainer, NestFactory, Reflector } from '@nestjs/core'
import { REQUEST, SerializedGraph } from '@nestjs/core'
${source}
export const started = NestFactory.${factory}(AppModule, { logger: false, abortOnError: false })
`
}
