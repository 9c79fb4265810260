! Lennard-Jones forces on a half Verlet list, as a forcebench plug-in in Fortran.
module lennard_jones
  use forcebench
  implicit none
  private
  public :: forcebench_plugin

contains

  ! Arrays of explicit shape tell the compiler that they are contiguous, and do not overlap.
  subroutine sweep(work, x, f, types, coefficients, row_begin, row_length, neighbours, totals)
    type(forcebench_work), intent(in) :: work
    real(c_double), intent(in) :: x(3, 0:*)
    real(c_double), intent(inout) :: f(3, 0:*)
    integer(c_int32_t), intent(in) :: types(0:*), row_length(0:*), neighbours(0:*)
    real(c_double), intent(in) :: coefficients(0:work%type_count - 1, 0:work%type_count - 1, 0:*)
    integer(c_size_t), intent(in) :: row_begin(0:*)
    type(forcebench_totals), intent(inout), optional :: totals
    integer(c_size_t) :: row, i, j, k
    real(c_double) :: cutoff_squared, d(3), f_i(3), r2, inverse_r2, inverse_r6
    real(c_double) :: repulsion, attraction, force_over_r

    cutoff_squared = work%cutoff**2
    do row = 0, work%row_count - 1
      i = work%first_slot + row
      f_i = 0
      do k = row_begin(row), row_begin(row) + row_length(row) - 1
        j = neighbours(k)
        d = x(:, i) - x(:, j)
        r2 = d(1)**2 + d(2)**2 + d(3)**2
        if (r2 >= cutoff_squared) cycle

        inverse_r2 = 1 / r2
        inverse_r6 = inverse_r2**3
        repulsion = coefficients(types(j), types(i), forcebench_lj_c12) * inverse_r6**2
        attraction = coefficients(types(j), types(i), forcebench_lj_c6) * inverse_r6
        force_over_r = (12 * repulsion - 6 * attraction) * inverse_r2
        f_i = f_i + force_over_r * d
        f(:, j) = f(:, j) - force_over_r * d
        if (present(totals)) then
          totals%energy = totals%energy + (repulsion - attraction)
          totals%virial = totals%virial + force_over_r * r2
        end if
      end do
      f(:, i) = f(:, i) + f_i
    end do
  end subroutine

  subroutine add_forces(work, totals)
    type(forcebench_work), intent(in) :: work
    type(forcebench_totals), intent(inout), optional :: totals
    real(c_double), pointer, contiguous :: x(:), f(:), coefficients(:)
    integer(c_int32_t), pointer, contiguous :: types(:), row_length(:), neighbours(:)
    integer(c_size_t), pointer, contiguous :: row_begin(:)
    integer(c_size_t) :: rows

    rows = work%row_count
    if (rows == 0) return
    call c_f_pointer(work%positions, x, [3 * work%slot_count])
    call c_f_pointer(work%forces, f, [3 * work%slot_count])
    call c_f_pointer(work%types, types, [work%slot_count])
    call c_f_pointer(work%coefficients, coefficients, [2 * work%type_count**2])
    call c_f_pointer(work%row_begin, row_begin, [rows])
    call c_f_pointer(work%row_length, row_length, [rows])
    call c_f_pointer(work%neighbours, neighbours, [row_begin(rows) + row_length(rows)])
    call sweep(work, x, f, types, coefficients, row_begin, row_length, neighbours, totals)
  end subroutine

  subroutine forces(work) bind(c)
    type(forcebench_work), intent(in) :: work
    call add_forces(work)
  end subroutine

  subroutine forces_and_totals(work, totals) bind(c)
    type(forcebench_work), intent(in) :: work
    type(forcebench_totals), intent(inout) :: totals
    call add_forces(work, totals)
  end subroutine

  type(c_ptr) function forcebench_plugin(index) bind(c)
    integer(c_int32_t), value :: index
    character(kind=c_char), target, save :: potential(3) = ['l', 'j', c_null_char]
    type(forcebench_kernel), target, save :: kernel

    kernel%potential = c_loc(potential)
    kernel%precision = forcebench_f64
    kernel%list = forcebench_verlet_list
    kernel%layout = forcebench_aos
    kernel%forces = c_funloc(forces)
    kernel%forces_and_totals = c_funloc(forces_and_totals)
    forcebench_plugin = c_null_ptr
    if (index == 0) forcebench_plugin = c_loc(kernel)
  end function
end module
