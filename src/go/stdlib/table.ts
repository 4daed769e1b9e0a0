export const GO_VERSION = 'go1'
export const PACKAGES: Readonly<Record<string, string>> = {}
