project('cjson', 'c')

flags = ['-DCJSON_HIDE_SYMBOLS']
cjson_dep = declare_dependency(
  link_with: static_library('cjson', 'cjson/cJSON.c', c_args: [flags, '-w']),
  compile_args: flags,
  include_directories: include_directories('.', is_system: true),
)
