! A function, a formula and a matrix of weights.
!
!     gfortran filon.f90 example.f90 $(pkg-config --libs filon) && ./a.out
module integrands
    implicit none
    integer, parameter :: dp = selected_real_kind(15)
contains
    real(dp) function smooth(x)
        real(dp), intent(in) :: x
        smooth = cos(4*x)/(x**2 + x + 1)
    end function
end module

program example
    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_positive_inf
    use filon
    use integrands
    implicit none
    type(filon_problem) :: problem
    type(filon_result) :: result
    real(dp) :: nodes(33)
    complex(dp) :: weights(33, 3)
    character(200) :: message
    integer :: status

    problem = filon_problem(kernel=FILON_KERNEL_LOG, alpha=0, k=1e5_dp)
    call filon_integrate(smooth, problem, result, status, message, rtol=1e-12_dp)
    call report("a logarithm at k = 1e5")

    problem = filon_problem(kernel=FILON_KERNEL_NONE, a=0, b=ieee_value(1.0_dp, ieee_positive_inf))
    call filon_integrate("exp(-c*x)*besselj(0, w*x)", problem, result, status, message, &
                         names=["c", "w"], values=[3e3_dp, 4e3_dp])
    call report("a Bessel function to infinity")

    ! One panel of a boundary element method, seen from three points: on it, beside it and far off.
    problem = filon_problem(kernel=FILON_KERNEL_H0, wavenumber=1e4_dp, a=0, b=1)
    call filon_weights(problem, nodes, weights, status, message, &
                       alpha=[0.3_dp, 0.3_dp, 5.0_dp], offset=[0.0_dp, 1e-6_dp, 2.0_dp])
    call require_success()
    print "(a/(2es24.15))", "H0 against the density exp(x)", matmul(exp(nodes), weights)

contains
    subroutine require_success()
        if (status == FILON_OK) return
        print "(a)", trim(message)
        error stop 1
    end subroutine

    subroutine report(title)
        character(*), intent(in) :: title
        call require_success()
        print "(a/2es24.15, ' +-', es8.1)", title, result%value, result%error_estimate
        if (result%convergence /= FILON_CONVERGED) print "(a)", "not within the tolerance"
    end subroutine
end program
