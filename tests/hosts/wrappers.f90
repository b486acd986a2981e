! The Fortran module's routines, against closed forms. It prints the message of each refusal.
module cases
    use filon
    implicit none
    integer, parameter :: dp = selected_real_kind(15)
    real(dp), parameter :: pi = acos(-1.0_dp)
    complex(dp), parameter :: i = (0, 1)
contains
    real(dp) function root(x)
        real(dp), intent(in) :: x
        root = 1/sqrt(abs(x - 0.25_dp))
    end function

    complex(dp) function spiral(x)
        real(dp), intent(in) :: x
        spiral = exp((i - 1)*x)
    end function

    real(dp) function square(x)
        real(dp), intent(in) :: x
        square = x*x
    end function

    real(dp) function line(x)
        real(dp), intent(in) :: x
        line = x
    end function

    real(dp) function half_defined(x)
        real(dp), intent(in) :: x
        half_defined = sqrt(x)
    end function

    real(dp) function inner_integral(x)
        real(dp), intent(in) :: x
        type(filon_result) :: result
        integer :: status
        call filon_integrate(square, filon_problem(kernel=FILON_KERNEL_NONE, a=-1, b=x), result, status)
        if (status /= FILON_OK) error stop "the inner integral"
        inner_integral = real(result%value)
    end function
end module

program wrappers
    use cases
    implicit none
    type(filon_problem) :: plain
    type(filon_result) :: result
    real(dp) :: nodes(25), points(4) = [9.0_dp, 0.5_dp, 0.25_dp, 0.5_dp], k(3) = [1e0_dp, 1e3_dp, 1e6_dp]
    complex(dp) :: weights(25, 3), rows(3, 25)
    character(200) :: message
    integer :: status
    logical :: bounded(2)

    plain = filon_problem(kernel=FILON_KERNEL_NONE, a=0, b=1)
    call filon_integrate(root, plain, result, status, points=points(::2), rtol=1e-7_dp)
    call expect(result%value, (1 + sqrt(3.0_dp))*(1, 0), 1e-7_dp, "points")
    call filon_integrate(spiral, plain, result, status, points=points(1:0))
    call expect(result%value, (exp(i - 1) - 1)/(i - 1), 1e-12_dp, "a complex function")
    call filon_integrate(inner_integral, plain, result, status)
    call expect(result%value, (5, 0)/12.0_dp, 1e-12_dp, "a double integral")
    call filon_integrate(line, filon_problem(kernel=FILON_KERNEL_NONE, a=0, k=1e5_dp), result, status, &
                         phase=square, rtol=1e-8_dp)
    call expect(result%value, (exp(i*1e5_dp) - 1)/(i*2e5_dp), 1e-8_dp, "a phase")
    if (result%evaluations > 5000) error stop "the phase was sampled"
    call filon_integrate(root, plain, result, status, max_evaluations=20)
    if (result%convergence /= FILON_NOT_CONVERGED .or. result%evaluations > 20) error stop "the budget"
    call filon_integrate("c*x^power  ", filon_problem(kernel=FILON_KERNEL_NONE, ends=-0.5_dp), result, &
                         status, names=["c    ", "power"], values=[3.0_dp, 2.0_dp])
    call expect(result%value, 1.5_dp*pi*(1, 0), 1e-12_dp, "a formula")
    call filon_integrate("exp(x)", plain, result, status, rigorous=bounded(1))
    call filon_integrate("1/x", plain, result, status, rigorous=bounded(2))
    if (.not. bounded(1) .or. bounded(2)) error stop "rigorous"
    call filon_integrate("x*y*z", plain, result, status, over="x=0..c; y=0..x; z=0..y  ", names=["c"], &
                         values=[2.0_dp])
    call expect(result%value, (4, 0)/3.0_dp, 1e-12_dp, "three variables")
    call filon_integrate("cos(z)/z", plain, result, status, over="z=1..i..-1..-i..1")
    call expect(result%value, 2*pi*i, 1e-12_dp, "a path")

    call filon_weights(filon_problem(kernel=FILON_KERNEL_CAUCHY, alpha=0.5_dp), nodes, rows(2, :), status)
    call expect(sum(rows(2, :)*nodes), (2 - log(3.0_dp)/2)*(1, 0), 1e-14_dp, "weights")
    call filon_weights(plain, nodes, weights, status, k=k(3:1:-1))
    call expect(sum(weights(:, 1)*exp(nodes)), (exp(1 + i*k(3)) - 1)/(1 + i*k(3)), 1e-13_dp, "a batch")

    call filon_integrate("cos(4x)", plain, result, status, message)
    call refused()
    call filon_integrate("x", plain, result, status, message, over="x=0..y; y=0..1")
    call refused()
    call filon_integrate("x", plain, result, status, message, over="x=0..i", principal=.true.)
    call refused()
    call filon_integrate("c", plain, result, status, message, names=["c"], values=k)
    call refused()
    call filon_integrate(line, filon_problem(alpha=1), result, status, message)
    call refused()
    call filon_integrate(half_defined, filon_problem(kernel=FILON_KERNEL_NONE), result, status, message)
    call refused()
    call filon_weights(plain, nodes, weights, status, message, k=k(:2))
    call refused()
    call filon_weights(filon_problem(kernel=FILON_KERNEL_H0), nodes, weights, status, message)
    call refused()

contains
    subroutine expect(got, exact, tolerance, title)
        complex(dp), intent(in) :: got, exact
        real(dp), intent(in) :: tolerance
        character(*), intent(in) :: title
        if (status == FILON_OK .and. abs(got - exact) <= tolerance*abs(exact)) return
        print *, title, status, got, exact
        error stop 1
    end subroutine

    subroutine refused()
        if (status == FILON_OK) error stop "a mistake passed"
        print "(a)", trim(message)
    end subroutine
end program
