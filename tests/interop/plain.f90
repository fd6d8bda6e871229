! The Fortran driver; problem.h describes its arguments and output.
program plain
  use, intrinsic :: iso_fortran_env, only: real64
  use method
  implicit none
  real(real64) :: y(2), z(2), k(2, method_stages), h
  integer :: request, steps, n, i
  character(32) :: word

  do request = 1, command_argument_count()
    call get_command_argument(request, word)
    read (word, *) steps
    h = 4.0_real64 / steps
    y = [1, 0]
    k = 0
    do n = 0, steps - 1
      do i = 1, method_stages
        z = y + h * matmul(k, method_A(i, :))
        k(:, i) = (sum(z**2) + cos((n + method_c(i)) * h)) * [-z(2), z(1)]
      end do
      y = y + h * matmul(k, method_b)
    end do
    print '(2es26.17, i8)', y, steps
  end do
end program plain
