import js from '@eslint/js';
import typescript from 'typescript-eslint';

const LAYERS = ['engine', 'state', 'ui', 'views', 'shell'];

/** Each folder of src/ uses only those before it. */
const layerRules = LAYERS.slice(0, -1).map((layer, i) => {
    const regex = `^(\\.\\./)+(${LAYERS.slice(i + 1).join('|')})/`;
    const patterns = [{ regex, message: 'See the order in docs/architecture.md.' }];
    return {
        files: [`src/${layer}/**`],
        rules: { 'no-restricted-imports': ['error', { patterns }] },
    };
});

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
    ...layerRules,
    { rules: { eqeqeq: 'error' } },
];
