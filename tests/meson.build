product += executable('z80-steps', 'z80_steps.c', dependencies: core)

# Building the product needs neither of these; `./dev test` installs them.
check = dependency('check', required: get_option('tests'))
z80ex = cc.find_library('z80ex', required: get_option('tests'))
if not (check.found() and z80ex.found())
  subdir_done()
endif

# Unlike the product, in which only files of os/ ask for more than ISO C, tests may use all of libc.
test_dependencies = [core, check, z80ex, declare_dependency(compile_args: '-D_GNU_SOURCE')]

support_sources = []
foreach path : found['test-support']
  support_sources += meson.project_source_root() / path
endforeach
support = static_library(
  'support',
  support_sources,
  c_args: [
    '-DTEST_SOURCE_ROOT="@0@"'.format(meson.project_source_root()),
    '-DTEST_BUILD_ROOT="@0@"'.format(meson.project_build_root()),
  ],
  dependencies: test_dependencies,
  build_by_default: false,
)

# A program is named after its file, so each *_test.c needs a name of its own.
foreach path : found['tests']
  program = executable(
    fs.stem(path),
    meson.project_source_root() / path,
    link_with: support,
    dependencies: test_dependencies,
    link_args: fs.stem(path) == 'check_forms_test' ? ['-Wl,--wrap=computer_create'] : [],
    override_options: ['optimization=1'],
    build_by_default: false,
  )
  test(fs.stem(path), program, depends: product, workdir: meson.project_source_root(), timeout: 900)
endforeach
