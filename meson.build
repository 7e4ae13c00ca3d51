# Sources, commands, tests and embedded data are found by tools/list-files. After adding or
# removing a file, run `./dev build`, which notices and reconfigures.
project(
  'sideport',
  'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=0.61',
  default_options: ['c_std=c11', 'optimization=2', 'debug=false', 'warning_level=2'],
)

cc = meson.get_compiler('c')
system = host_machine.system()
is_posix = system not in ['windows', 'wasi']
add_project_arguments(
  '-ffp-contract=off', # the same analog results with and without fused multiply-add
  '-Wpedantic',
  '-Wno-overlength-strings',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wmissing-prototypes',
  '-Wformat-security',
  '-Wvla',
  language: 'c',
)

add_project_arguments(
  cc.get_supported_arguments(
    '-Wno-format-truncation', # snprintf is used in order to cut long names short
    '-fno-tree-slp-vectorize', # a struct's two words in one register stall the event loop's loads
  ),
  language: 'c',
)

list_files = find_program('tools/list-files')
found = {}
foreach group : [
  'library',
  'cli',
  'commands',
  'data',
  'tests',
  'test-support',
]
  found += {group: run_command(list_files, group, system, check: true).stdout().split()}
endforeach

fs = import('fs')
root = include_directories('.', 'include')
libraries = [
  dependency('libcjson', include_type: 'system'),
  dependency('zlib'),
  dependency('expat'),
  cc.find_library('m', required: false),
]
if is_posix
  libraries += [dependency('threads'), cc.find_library('dl', required: false)]
endif

# Parts, boards and firmware are compiled in, so the binary works from anywhere.
embedded = []
foreach path : found['data']
  embedded += [path, files(path)]
endforeach
embed = executable('embed', 'tools/embed.c', native: true)
embedded_table = custom_target(output: 'embedded_files.c', command: [embed, '@OUTPUT@', embedded])

# Each source is compiled once. The program, the tests and the installed libraries are made of this.
inner = static_library(
  'inner',
  found['library'],
  embedded_table,
  include_directories: root,
  dependencies: libraries,
  gnu_symbol_visibility: is_posix ? 'hidden' : '',
)
core = declare_dependency(link_with: inner, include_directories: root, dependencies: libraries)

# api/commands/**/NAME.c defines NAME_command.
command_list = []
foreach name : found['commands']
  command_list += 'COMMAND(@0@)'.format(name)
endforeach
configure_file(
  output: 'build_config.h',
  configuration: {
    'SIDEPORT_VERSION': '"@0@"'.format(meson.project_version()),
    'FOR_EACH_COMMAND(COMMAND)': ' '.join(command_list),
  },
)

cli = declare_dependency(
  link_with: static_library('cli', found['cli'], dependencies: core, pic: false),
  dependencies: core,
)
sideport = executable(
  'sideport',
  'cli/main.c',
  dependencies: cli,
  name_suffix: system == 'wasi' ? 'wasm' : [],
  install: true,
)
product = [sideport]

if system == 'wasi'
  configure_file(input: 'cross/node/sideport.js', output: 'sideport.js', copy: true)
  # For the workbench: no main(), and the functions of sideport.h to call.
  product += executable(
    'library',
    ['web/wasm/bridge_wasi.c', 'cli/arguments.c'],
    link_whole: inner,
    include_directories: root,
    dependencies: libraries,
    link_args: [
      '-mexec-model=reactor',
      '-Wl,--export-dynamic,--export=malloc,--export=free,--strip-all',
    ],
    name_suffix: 'wasm',
  )
endif

if is_posix
  product += shared_library(
    'sideport',
    link_whole: inner,
    version: meson.project_version(),
    soversion: 0,
    install: true,
  )
  objcopy = find_program('objcopy', required: false)
  if objcopy.found()
    product += custom_target(
      input: inner,
      output: 'libsideport.a',
      command: [
        find_program('tools/prelink'), '@OUTPUT@', '@INPUT@',
        objcopy, find_program('ar'), cc.cmd_array(),
      ],
      install: true,
      install_dir: get_option('libdir'),
      install_tag: 'devel',
    )
  endif
  install_headers('include/sideport.h')
  # As plain flags, the libraries that we use need no files of theirs unless the link is static.
  import('pkgconfig').generate(
    name: 'sideport',
    description: 'Gate-level simulator for the expansion cards of 8-bit computers',
    libraries: ['-L${libdir}', '-lsideport'],
    libraries_private: ['-lcjson', '-lz', '-lexpat', '-lm', '-ldl', '-pthread'],
  )
endif

# The manual keeps the project's layout, so that its links and the paths in its commands hold.
doc_dir = get_option('datadir') / 'doc/sideport'
schema_dir = get_option('datadir') / 'sideport/schemas'
install_data('README.md', 'LICENSE', install_dir: doc_dir)
install_subdir('docs', install_dir: doc_dir)
install_subdir('boards', install_dir: doc_dir)
install_subdir('include', install_dir: doc_dir)
install_subdir('schemas', strip_directory: true, install_dir: schema_dir)

# `./dev web` builds the workbench, with a compiler and tools of its own. A release's tarball has it.
workbench = fs.exists('build/sideport.html') ? 'build/sideport.html' : 'sideport.html'
if fs.exists(workbench)
  install_data(workbench, install_dir: get_option('datadir') / 'sideport')
else
  meson.add_install_script(
    'echo',
    'The workbench is left out. To have it, run ./dev web and install again.',
    install_tag: 'doc',
  )
endif

# The man page and the completion are printed from the command tables, so they cannot drift.
if meson.can_run_host_binaries()
  product += custom_target(
    output: 'sideport.1',
    command: [
      executable('man-page', 'tools/man_page.c', dependencies: cli),
      get_option('prefix') / doc_dir,
      get_option('prefix') / schema_dir,
    ],
    capture: true,
    install: true,
    install_dir: get_option('mandir') / 'man1',
  )
  product += custom_target(
    output: 'sideport.bash',
    input: 'tools/completion.bash',
    command: [executable('completion', 'tools/completion.c', dependencies: cli), '@INPUT@'],
    capture: true,
    install: true,
    install_dir: get_option('datadir') / 'bash-completion/completions',
  )
endif

subdir('tests')
alias_target('product', product)
