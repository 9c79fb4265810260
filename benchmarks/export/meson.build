loop_flags = build_flags + (get_option('b_staticpic') ? ['-fPIC'] : [])
if get_option('b_ndebug') == 'true' or (get_option('b_ndebug') == 'if-release'
    and get_option('buildtype') in ['release', 'plain'])
  loop_flags += '-DNDEBUG'
endif
facts = ['id=' + cpp.get_id(), 'version=' + cpp.version()]
foreach key, words : {'compiler': cpp.cmd_array(), 'flags': loop_flags} + isa_cpp_args
  foreach word : words
    facts += key + '=' + word
  endforeach
endforeach

# The program carries the sources, so that they are those of its kernels wherever it is installed.
loop_sources = custom_target(output: 'loop_sources.hpp', depfile: 'loop_sources.d',
  command: [find_program('../../scripts/embed_sources.py'), '@OUTPUT@', '@DEPFILE@', facts])

export_sources = [files('main.cpp', 'arena.cpp', 'recording.cpp', 'small_system.cpp'), loop_sources]
