import { ts } from 'ts-morph'
import type { ClassValue } from '../../typescript/eval/value.js'
import type { Project, Site } from '../../typescript/project.js'

/** `@acme/mail#MailModule.forRoot`: it holds no file, so that a module can move within its package. */
export function setIdOf(project: Project, moduleClass: ClassValue, method?: string): string {
  return `${project.packageOf(moduleClass.module.path).name}#${moduleClass.name}${method ? `.${method}` : ''}`
}

export function methodCalledAt({ node }: Site): string | undefined {
  return ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)
    ? node.expression.name.text
    : undefined
}
