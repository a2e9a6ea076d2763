module.exports = {
  ...require('./jest.config.js'),
  transform: {
    '\\.[jt]sx?$': [
      'ts-jest',
      { tsconfig: { allowJs: true, esModuleInterop: true, jsx: 'react-jsx', isolatedModules: true } },
    ],
  },
};
