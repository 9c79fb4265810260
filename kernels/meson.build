built_isas = ['scalar', 'portable']
