import type { GoFramework } from '../frameworks/go.js'

/** In the order in which they run: each sees what those before it found. */
export const GO_FRAMEWORKS: readonly GoFramework[] = []
