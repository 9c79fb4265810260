declarations = []
tables = []
foreach isa : built_isas
  declarations += 'namespace forcebench::@0@ { extern const Type table; }'.format(isa)
  tables += 'std::pair{"@0@", &::forcebench::@0@::table}'.format(isa)
endforeach
configure_file(input: 'built_isas.hpp.in', output: 'built_isas.hpp', configuration: {
  'names': 'X(' + ') X('.join(isa_names) + ')',
  'back_ends': ' '.join(back_ends),
  'calls': 'X(' + ') X('.join(built_isas) + ')',
  'declarations': ' '.join(declarations),
  'tables': ', '.join(tables),
})
