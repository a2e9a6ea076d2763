module.exports = {
  testEnvironment: 'jsdom',
  transformIgnorePatterns: ['/node_modules/(?!(\\.pnpm|scopewell|inversify|@inversifyjs)/)'],
};
