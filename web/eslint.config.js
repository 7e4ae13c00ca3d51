import js from '@eslint/js';
import typescript from 'typescript-eslint';

export default [
    js.configs.recommended,
    ...typescript.configs.strict,
    ...typescript.configs.strictTypeChecked.map((config) => ({ ...config, files: ['src/**'] })),
    {
        files: ['src/**'],
        languageOptions: { parserOptions: { projectService: true } },
        rules: {
            '@typescript-eslint/explicit-function-return-type': [
                'error',
                { allowExpressions: true },
            ],
            '@typescript-eslint/no-confusing-void-expression': 'off',
            '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
            'no-restricted-syntax': [
                'error',
                {
                    selector:
                        ':matches(Identifier, JSXIdentifier)[name=/^(dangerouslySetI|i)nnerHTML$/]',
                    message: "A user's text must stay text.",
                },
            ],
        },
    },
    { rules: { eqeqeq: 'error' } },
];
