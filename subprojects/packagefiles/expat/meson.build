project('expat', 'c')

# The features are Debian's, so that every target reads XML alike.
config = {'XML_DTD': 1, 'XML_GE': 1, 'XML_NS': 1, 'XML_CONTEXT_BYTES': 1024, 'BYTEORDER': 1234}
if host_machine.system() != 'windows'
  config += {'HAVE_ARC4RANDOM_BUF': 1, '_DEFAULT_SOURCE': 1}
endif
configure_file(output: 'expat_config.h', configuration: config)

flags = ['-DXML_STATIC']
lib = 'expat/expat/lib'
expat_dep = declare_dependency(
  link_with: static_library(
    'expat',
    [lib / 'xmlparse.c', lib / 'xmlrole.c', lib / 'xmltok.c'],
    c_args: [flags, '-w'],
  ),
  compile_args: flags,
  include_directories: include_directories(lib, is_system: true),
)
