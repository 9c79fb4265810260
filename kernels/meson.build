built_isas = ['scalar', 'portable']
subdir('reference')
