import { isUndefined, literal } from '../../../typescript/eval/value.js'
import { exported, globalBy, type Library } from './library.js'

const BULL_BOARD_INSTANCE = literal('bull_board_instance')

export const COMMUNITY_LIBRARIES: readonly Library[] = [
  {
    package: 'nestjs-cls',
    modules: {
      ClsModule: {
        exports: ['ClsService', 'CLS_REQ', 'CLS_RES', 'CLS_CTX'],
        // Plug-ins and proxy providers, which `forFeature` also makes, have needs and exports that are not modelled.
        forms: { forRoot: { global: globalBy('global'), opaqueWith: ['plugins', 'proxyProviders'] } },
      },
    },
  },
  {
    package: 'nestjs-pino',
    injectors: { InjectPinoLogger: () => exported('nestjs-pino', 'PinoLogger') },
    modules: { LoggerModule: { global: true, exports: ['Logger'], forms: { forRoot: { exports: ['PinoLogger'] } } } },
  },
  {
    package: 'nestjs-i18n',
    modules: { I18nModule: { global: true, forms: { forRoot: { exports: ['I18nService', 'I18nMiddleware'] } } } },
  },
  {
    package: '@nestjs-labs/nestjs-ioredis',
    modules: {
      RedisModule: {
        forms: {
          forRoot: {
            global: (call) => (isUndefined(call.arg(1)) ? literal(true) : call.arg(1)),
            exports: ['RedisService'],
          },
        },
      },
    },
  },
  {
    package: 'nestjs-temporal-core',
    modules: {
      TemporalModule: { forms: { register: { global: globalBy('isGlobal'), exports: ['TemporalService'] } } },
    },
  },
  {
    package: '@bull-board/nestjs',
    constants: { BULL_BOARD_INSTANCE },
    injectors: { InjectBullBoard: () => BULL_BOARD_INSTANCE },
    modules: {
      BullBoardModule: { forms: { forRoot: { global: true, exports: [BULL_BOARD_INSTANCE] }, forFeature: {} } },
    },
  },
  { package: '@sentry/nestjs', modules: { SentryModule: { forms: { forRoot: {} } } } },
]
