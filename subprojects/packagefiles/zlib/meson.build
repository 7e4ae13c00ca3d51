project('zlib', 'c')

sources = []
foreach name : [
  'adler32', 'compress', 'crc32', 'deflate', 'gzclose', 'gzlib', 'gzread', 'gzwrite', 'inffast',
  'inflate', 'inftrees', 'trees', 'uncompr', 'zutil',
]
  sources += 'zlib' / name + '.c'
endforeach

zlib_dep = declare_dependency(
  link_with: static_library('z', sources, c_args: ['-DHAVE_UNISTD_H', '-w']),
  include_directories: include_directories('zlib', is_system: true),
)
