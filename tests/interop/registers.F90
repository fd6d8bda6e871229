! The Fortran twin of registers.c.
program registers
  use, intrinsic :: iso_fortran_env, only: real64
  use method
  implicit none
  real(real64) :: u(2), work(2, WORK), h
  integer :: request, steps, n
  character(32) :: word

  do request = 1, command_argument_count()
    call get_command_argument(request, word)
    read (word, *) steps
    h = 4.0_real64 / steps
    u = [1, 0]
    work = huge(h)
    do n = 0, steps - 1
#if defined FORM_SHU_OSHER
      call method_step(f, n * h, h, u, work)
#elif defined FORM_3S
      call method_step(f, n * h, h, u, work(:, 1), work(:, 2))
#else
      call method_step(f, n * h, h, u, work(:, 1))
#endif
    end do
    print '(2es26.17, i8)', u, steps
  end do

contains

  pure function slope(t, y)
    real(real64), intent(in) :: t, y(:)
    real(real64) :: slope(2)
    slope = (sum(y**2) + cos(t)) * [-y(2), y(1)]
  end function

#if defined FORM_2N
  subroutine f(t, y, total)
    real(real64), intent(in) :: t, y(:)
    real(real64), intent(inout) :: total(:)
    total = total + slope(t, y)
#elif defined FORM_2R
  subroutine f(t, y)
    real(real64), intent(in) :: t
    real(real64), intent(inout) :: y(:)
    y = slope(t, y)
#elif defined FORM_3S
  subroutine f(t, y, keep, weight)
    real(real64), intent(in) :: t, keep, weight
    real(real64), intent(inout) :: y(:)
    y = keep * y + weight * slope(t, y)
#else
  subroutine f(t, y, k)
    real(real64), intent(in) :: t, y(:)
    real(real64), intent(out) :: k(:)
    k = slope(t, y)
#endif
  end subroutine
end program registers
