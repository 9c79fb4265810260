! forcebench_plugin.h for Fortran; that file says what each field means. Slots, offsets and types
! count from 0.
module forcebench
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int32_t), parameter :: forcebench_plugin_version = 1
  integer(c_int32_t), parameter :: forcebench_f64 = 0, forcebench_mixed = 1, forcebench_f32 = 2
  integer(c_int32_t), parameter :: forcebench_verlet_list = 0, forcebench_cluster_list = 1, &
                                   forcebench_own_list = 2
  integer(c_int32_t), parameter :: forcebench_aos = 0, forcebench_aos4 = 1, forcebench_soa = 2
  integer(c_int32_t), parameter :: forcebench_lj_c12 = 0, forcebench_lj_c6 = 1, &
                                   forcebench_lj_epsilon = 2, forcebench_lj_sigma = 3
  integer(c_int32_t), parameter :: forcebench_morse_d0 = 0, forcebench_morse_alpha = 1, &
                                   forcebench_morse_r0 = 2
  integer(c_int32_t), parameter :: forcebench_buck_a = 0, forcebench_buck_rho = 1, &
                                   forcebench_buck_c = 2
  real(c_float), parameter :: forcebench_far_away = 1e15_c_float

  type, bind(c) :: forcebench_entry
    integer(c_int32_t) :: i_offset, shift_offset, masked_steps, plain_steps
  end type

  type, bind(c) :: forcebench_work
    integer(c_size_t) :: atom_count, slot_count, stride, plane
    type(c_ptr) :: positions, forces, types
    integer(c_size_t) :: type_count
    type(c_ptr) :: coefficients, pair_cutoffs_squared
    real(c_double) :: cutoff, list_radius
    integer(c_size_t) :: row_count
    type(c_ptr) :: neighbours
    integer(c_size_t) :: first_slot
    type(c_ptr) :: row_begin, row_length, entries, masks, shifts
    real(c_double) :: box_origin(3), box_edges(3, 3)  ! Each column is an edge.
    integer(c_int32_t) :: periodic(3), threads
    type(c_ptr) :: state
    integer(c_int64_t) :: computed_pairs
  end type

  type, bind(c) :: forcebench_totals
    real(c_double) :: energy, virial
  end type

  type, bind(c) :: forcebench_kernel
    integer(c_int32_t) :: version = forcebench_plugin_version
    type(c_ptr) :: potential = c_null_ptr, variant = c_null_ptr, isa = c_null_ptr
    integer(c_int32_t) :: precision = 0, list = 0, full_list = 0, layout = 0
    integer(c_int32_t) :: pad_to = 0, offsets = 0, tile_i = 0, tile_j = 0
    type(c_funptr) :: forces = c_null_funptr, forces_and_totals = c_null_funptr
    type(c_funptr) :: prepare = c_null_funptr, release = c_null_funptr
  end type
end module
