! libfilon for Fortran 2008. Compile this file with your program, and link with -lfilon.
!
!     I = integral from a to b of f(x) K(x) |x - a|^p |x - b|^q exp(ikx) dx
!
! filon.h has the meaning of the types and constants. Every routine sets `status`, and its other
! results are undefined unless that is FILON_OK. Those with a `message` put the cause there. Nothing
! here prints, stops or keeps state, so threads may call it, and so may an integrand.
!
! SPDX-License-Identifier: GPL-3.0-or-later
module filon
    use, intrinsic :: iso_c_binding
    implicit none
    private
    public :: filon_problem, filon_result, filon_integrate, filon_weights, filon_status_message
    public :: filon_real_function, filon_complex_function
    public :: filon_options, filon_batch, filon_fault, filon_parameter, filon_formula_error

    integer, parameter :: dp = c_double

    ! A status is a default integer, of whatever size the compiler's flags make that.
    integer, parameter, public :: FILON_OK = 0, FILON_BAD_ARGUMENT = 1, &
        FILON_NOT_FINITE = 11, FILON_BAD_FORMULA = 25, FILON_BAD_PARAMETER = 26, &
        FILON_BAD_OVER = 30, FILON_BESIDE_OVER = 31
    integer(c_int), parameter, public :: FILON_KERNEL_LOG = 0, FILON_KERNEL_NONE = 1, &
        FILON_KERNEL_CAUCHY = 2, FILON_KERNEL_POWER = 3, FILON_KERNEL_H0 = 4, &
        FILON_KERNEL_H1_OVER_R = 5
    integer(c_int), parameter, public :: FILON_CONVERGED = 0, FILON_ROUNDOFF_LIMITED = 1, &
        FILON_NOT_CONVERGED = 2

    ! As in filon_problem(kernel=FILON_KERNEL_LOG, alpha=0.3d0, k=1d5). The kernel must be set.
    type, bind(c) :: filon_problem
        integer(c_size_t) :: size = 0 ! the routines fill in every size
        real(dp) :: alpha = 0, k = 0, a = -1, b = 1
        integer(c_int) :: kernel = -1
        real(dp) :: offset = 0, exponent = 0, wavenumber = 0, ends(2) = 0
    end type

    type, bind(c) :: filon_result
        complex(c_double_complex) :: value
        real(dp) :: error_estimate
        integer(c_size_t) :: evaluations
        integer(c_int) :: convergence
    end type

    ! The remaining types are public for those who bind more of filon.h.
    type, bind(c) :: filon_options
        integer(c_size_t) :: size = 0
        real(dp) :: rtol = 1e-12_dp, atol = 0
        integer(c_size_t) :: max_evaluations = 100000
        type(c_ptr) :: points = c_null_ptr
        integer(c_size_t) :: point_count = 0
        type(c_funptr) :: interrupt = c_null_funptr, phase = c_null_funptr
        type(c_ptr) :: a_rest = c_null_ptr, b_rest = c_null_ptr
        integer(c_size_t) :: max_bytes = 0
        type(c_ptr) :: rigorous = c_null_ptr
        integer(c_int) :: principal = 0
    end type

    type, bind(c) :: filon_batch
        integer(c_size_t) :: size = 0, count = 1
        type(c_ptr) :: alpha = c_null_ptr, k = c_null_ptr, a = c_null_ptr, b = c_null_ptr
        integer(c_int) :: threads = 1
        type(c_ptr) :: offset = c_null_ptr, wavenumber = c_null_ptr
    end type

    type, bind(c) :: filon_fault
        integer(c_size_t) :: item = 0, index = 0
        real(dp) :: x = 0
    end type

    type, bind(c) :: filon_parameter
        type(c_ptr) :: name, formula, values
        integer(c_size_t) :: count
    end type

    type, bind(c) :: filon_formula_error
        integer(c_size_t) :: parameter, column
        integer(c_int) :: lacks_operator
        character(kind=c_char) :: message(244)
    end type

    abstract interface
        real(dp) function filon_real_function(x)
            import
            real(dp), intent(in) :: x
        end function
        complex(dp) function filon_complex_function(x)
            import
            real(dp), intent(in) :: x
        end function
    end interface

    ! call filon_integrate(f, problem, result, status [, message, rtol, atol, max_evaluations, ...])
    !
    ! Integrates to a tolerance; read result%convergence too. a and b may be infinite. f is either
    ! - a real or complex function of x. `points` says where it is singular, jumps or peaks, and a
    !   real function `phase` is g, for exp(ik g(x)) in place of exp(ikx); or
    ! - a formula such as "exp(-c*x)", whose parameters are names=["c"], values=[2.5d0]. The
    !   logical `rigorous` then learns whether all of the error estimate is a derived bound.
    !   over="x=0..1; y=0..x" names its variables and limits, in place of the problem's a and b, and
    !   principal=.true. takes the principal value at its simple poles.
    interface filon_integrate
        module procedure integrate_real, integrate_complex, integrate_formula
    end interface

    ! call filon_weights(problem, nodes, weights, status [, message])
    !
    ! The rule with size(nodes) points: I is about sum(weights * f(nodes)). These are Chebyshev
    ! nodes from b to a, not evenly spaced. With weights(:, :), each column is one item, and the
    ! optional arrays alpha, offset, k and wavenumber have an entry for each.
    interface filon_weights
        module procedure weights_of_one, weights_of_many
    end interface

    type :: callbacks
        procedure(filon_real_function), pointer, nopass :: real_f => null(), phase => null()
        procedure(filon_complex_function), pointer, nopass :: complex_f => null()
    end type

    interface
        integer(c_int) function c_integrate(problem, f, context, options, result, fault) &
            bind(c, name="filon_integrate")
            import
            type(filon_problem), intent(in) :: problem
            type(c_funptr), value :: f
            type(c_ptr), value :: context
            type(filon_options), intent(in) :: options
            type(filon_result), intent(out) :: result
            type(filon_fault), intent(out) :: fault
        end function
        integer(c_int) function c_integrate_formula(problem, f, context, options, result, fault) &
            bind(c, name="filon_integrate_formula")
            import
            type(filon_problem), intent(in) :: problem
            type(c_ptr), value :: f, context
            type(filon_options), intent(in) :: options
            type(filon_result), intent(out) :: result
            type(filon_fault), intent(out) :: fault
        end function
        integer(c_int) function c_formula_create(text, over, parameters, count, formula, error) &
            bind(c, name="filon_formula_create_over")
            import
            character(kind=c_char), intent(in) :: text(*)
            type(c_ptr), value :: over
            type(filon_parameter), intent(in) :: parameters(*)
            integer(c_size_t), value :: count
            type(c_ptr), intent(out) :: formula
            type(filon_formula_error), intent(out) :: error
        end function
        integer(c_size_t) function c_formula_variables(formula) bind(c, name="filon_formula_variables")
            import
            type(c_ptr), value :: formula
        end function
        subroutine c_formula_free(formula) bind(c, name="filon_formula_free")
            import
            type(c_ptr), value :: formula
        end subroutine
        integer(c_int) function c_nodes(a, b, n, nodes) bind(c, name="filon_nodes")
            import
            real(dp), value :: a, b
            integer(c_size_t), value :: n
            real(dp), intent(out) :: nodes(*)
        end function
        integer(c_int) function c_batch_weights(problem, batch, n, weights, fault) &
            bind(c, name="filon_batch_weights")
            import
            type(filon_problem), intent(in) :: problem
            type(filon_batch), intent(in) :: batch
            integer(c_size_t), value :: n
            complex(c_double_complex), intent(out) :: weights(*)
            type(filon_fault), intent(out) :: fault
        end function
        type(c_ptr) function c_status_message(status) bind(c, name="filon_status_message")
            import
            integer(c_int), value :: status
        end function
        integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
            import
            type(c_ptr), value :: text
        end function
    end interface

contains

    ! A sentence, padded with blanks.
    function filon_status_message(status) result(message)
        integer, intent(in) :: status
        character(244) :: message
        message = from_c(c_status_message(int(status, c_int)))
    end function

    function from_c(pointer) result(text)
        type(c_ptr), intent(in) :: pointer
        character(244) :: text
        character(kind=c_char), pointer :: letters(:)
        integer :: i
        call c_f_pointer(pointer, letters, [c_strlen(pointer)])
        text = ""
        do i = 1, min(size(letters), len(text))
            text(i:i) = letters(i)
        end do
    end function

    subroutine explain(status, problem, fault, message)
        integer, intent(in) :: status
        type(filon_problem), intent(in) :: problem
        type(filon_fault), intent(in) :: fault
        character(*), intent(out), optional :: message
        character(24) :: x
        if (.not. present(message)) return
        message = filon_status_message(status)
        if (status == FILON_NOT_FINITE) then
            write (x, "(es24.16e3)") fault%x
            message = trim(message)//" at x = "//adjustl(x)
        else if (status == FILON_BAD_ARGUMENT .and. problem%kernel < 0) then
            message = "problem%kernel must be set, as to FILON_KERNEL_NONE or FILON_KERNEL_LOG"
        end if
    end subroutine

    subroutine refuse(cause, status, message)
        character(*), intent(in) :: cause
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        status = FILON_BAD_ARGUMENT
        if (present(message)) message = cause
    end subroutine

    type(filon_problem) function sized(problem)
        type(filon_problem), intent(in) :: problem
        sized = problem
        sized%size = c_sizeof(sized)
    end function

    type(filon_options) function options_of(rtol, atol, max_evaluations) result(options)
        real(dp), intent(in), optional :: rtol, atol
        integer, intent(in), optional :: max_evaluations
        options%size = c_sizeof(options)
        if (present(rtol)) options%rtol = rtol
        if (present(atol)) options%atol = atol
        if (present(max_evaluations)) options%max_evaluations = max(max_evaluations, 0)
    end function

    ! ---- Functions

    recursive integer(c_int) function sample_f(context, count, x, values) bind(c, name="")
        type(c_ptr), value :: context
        integer(c_size_t), value :: count
        real(dp), intent(in) :: x(count)
        complex(c_double_complex), intent(out) :: values(count)
        type(callbacks), pointer :: user
        integer(c_size_t) :: j
        call c_f_pointer(context, user)
        do j = 1, count
            if (associated(user%real_f)) then
                values(j) = user%real_f(x(j))
            else
                values(j) = user%complex_f(x(j))
            end if
        end do
        sample_f = 0
    end function

    recursive integer(c_int) function sample_phase(context, count, x, values) bind(c, name="")
        type(c_ptr), value :: context
        integer(c_size_t), value :: count
        real(dp), intent(in) :: x(count)
        complex(c_double_complex), intent(out) :: values(count)
        type(callbacks), pointer :: user
        type(callbacks), target :: phase
        call c_f_pointer(context, user)
        phase%real_f => user%phase
        sample_phase = sample_f(c_loc(phase), count, x, values)
    end function

    recursive subroutine integrate_callbacks(user, problem, result, status, message, tolerance, points)
        type(callbacks), intent(in), target :: user
        type(filon_problem), intent(in) :: problem
        type(filon_result), intent(out) :: result
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        type(filon_options), intent(in) :: tolerance
        real(dp), intent(in), optional :: points(:)
        real(dp), allocatable, target :: packed(:)
        type(filon_options) :: options
        type(filon_fault) :: fault
        options = tolerance
        if (present(points)) then
            packed = points
            options%point_count = size(packed)
            if (size(packed) > 0) options%points = c_loc(packed)
        end if
        if (associated(user%phase)) options%phase = c_funloc(sample_phase)
        status = c_integrate(sized(problem), c_funloc(sample_f), c_loc(user), options, result, fault)
        call explain(status, problem, fault, message)
    end subroutine

    recursive subroutine integrate_real(f, problem, result, status, message, rtol, atol, &
                                        max_evaluations, points, phase)
        procedure(filon_real_function) :: f
        type(filon_problem), intent(in) :: problem
        type(filon_result), intent(out) :: result
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        real(dp), intent(in), optional :: rtol, atol, points(:)
        integer, intent(in), optional :: max_evaluations
        procedure(filon_real_function), optional :: phase
        type(callbacks) :: user
        user%real_f => f
        if (present(phase)) user%phase => phase
        call integrate_callbacks(user, problem, result, status, message, &
                                 options_of(rtol, atol, max_evaluations), points)
    end subroutine

    recursive subroutine integrate_complex(f, problem, result, status, message, rtol, atol, &
                                           max_evaluations, points, phase)
        procedure(filon_complex_function) :: f
        type(filon_problem), intent(in) :: problem
        type(filon_result), intent(out) :: result
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        real(dp), intent(in), optional :: rtol, atol, points(:)
        integer, intent(in), optional :: max_evaluations
        procedure(filon_real_function), optional :: phase
        type(callbacks) :: user
        user%complex_f => f
        if (present(phase)) user%phase => phase
        call integrate_callbacks(user, problem, result, status, message, &
                                 options_of(rtol, atol, max_evaluations), points)
    end subroutine

    ! ---- Formulas

    subroutine compile(text, over, names, values, formula, status, message)
        character(*), intent(in) :: text, names(:)
        character(*), intent(in), optional :: over
        real(dp), intent(in), target :: values(:)
        type(c_ptr), intent(out) :: formula
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        character(kind=c_char), target :: letters(len(names) + 1, size(names))
        type(filon_parameter) :: parameters(size(names))
        type(filon_formula_error), target :: error
        character(kind=c_char), allocatable, target :: limits(:)
        type(c_ptr) :: address
        character(20) :: column
        integer :: i
        address = c_null_ptr
        if (present(over)) then
            allocate (limits(len_trim(over) + 1))
            limits(:) = transfer(trim(over)//c_null_char, c_null_char, size(limits))
            address = c_loc(limits)
        end if
        do i = 1, size(names)
            letters(:len_trim(names(i)) + 1, i) = transfer(trim(names(i))//c_null_char, letters(:, i))
            parameters(i) = filon_parameter(c_loc(letters(1, i)), c_null_ptr, c_loc(values(i)), 1)
        end do
        status = c_formula_create(trim(text)//c_null_char, address, parameters, &
                                  size(names, kind=c_size_t), formula, error)
        if (.not. present(message)) return
        message = filon_status_message(status)
        if (status == FILON_BAD_FORMULA .or. status == FILON_BAD_OVER) then
            if (status == FILON_BAD_OVER) message = "over does not parse"
            write (column, "(i0)") error%column
            message = trim(message)//" at column "//trim(column)//": "//from_c(c_loc(error%message))
        else if (status == FILON_BAD_PARAMETER) then
            message = trim(message)//": "//from_c(c_loc(error%message))
        end if
    end subroutine

    subroutine integrate_formula(f, problem, result, status, message, rtol, atol, max_evaluations, &
                                 names, values, rigorous, over, principal)
        character(*), intent(in) :: f
        type(filon_problem), intent(in) :: problem
        type(filon_result), intent(out) :: result
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        real(dp), intent(in), optional :: rtol, atol, values(:)
        integer, intent(in), optional :: max_evaluations
        character(*), intent(in), optional :: names(:)
        logical, intent(out), optional :: rigorous
        character(*), intent(in), optional :: over
        logical, intent(in), optional :: principal
        integer(c_size_t), parameter :: evaluations_for(3) = [100000, 10000000, 1000000000]
        integer(c_signed_char), target :: flag
        type(filon_options) :: options
        type(c_ptr) :: formula
        type(filon_fault) :: fault
        if (present(names) .neqv. present(values)) then
            call refuse("names and values must be given together", status, message)
        else if (.not. present(names)) then
            call compile(f, over, [character ::], [real(dp) ::], formula, status, message)
        else if (size(names) /= size(values)) then
            call refuse("names and values must have the same size", status, message)
        else
            call compile(f, over, names, values, formula, status, message)
        end if
        if (status /= FILON_OK) return
        flag = 0
        options = options_of(rtol, atol, max_evaluations)
        options%rigorous = c_loc(flag)
        if (.not. present(max_evaluations)) &
            options%max_evaluations = evaluations_for(min(c_formula_variables(formula), 3_c_size_t))
        if (present(principal)) options%principal = merge(1_c_int, 0_c_int, principal)
        status = c_integrate_formula(sized(problem), formula, c_null_ptr, options, result, fault)
        if (present(rigorous)) rigorous = flag /= 0
        call c_formula_free(formula)
        call explain(status, problem, fault, message)
    end subroutine

    ! ---- Weights

    subroutine weights_of_one(problem, nodes, weights, status, message)
        type(filon_problem), intent(in) :: problem
        real(dp), intent(out) :: nodes(:)
        complex(dp), intent(out) :: weights(:)
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        complex(dp), allocatable :: column(:, :)
        allocate (column(size(weights), 1))
        call weights_of_many(problem, nodes, column, status, message)
        if (status == FILON_OK) weights = column(:, 1)
    end subroutine

    subroutine weights_of_many(problem, nodes, weights, status, message, alpha, offset, k, wavenumber)
        type(filon_problem), intent(in) :: problem
        real(dp), intent(out) :: nodes(:)
        complex(dp), intent(out) :: weights(:, :)
        integer, intent(out) :: status
        character(*), intent(out), optional :: message
        real(dp), intent(in), optional :: alpha(:), offset(:), k(:), wavenumber(:)
        real(dp), allocatable, target :: lists(:, :)
        type(filon_batch) :: batch
        type(filon_fault) :: fault
        integer(c_size_t) :: degree
        logical :: fits
        batch%size = c_sizeof(batch)
        batch%count = size(weights, 2)
        allocate (lists(batch%count, 4))
        fits = size(nodes) == size(weights, 1)
        if (present(alpha)) call take(alpha, 1, batch%alpha)
        if (present(offset)) call take(offset, 2, batch%offset)
        if (present(k)) call take(k, 3, batch%k)
        if (present(wavenumber)) call take(wavenumber, 4, batch%wavenumber)
        if (.not. fits) then
            call refuse("weights needs a row for each node, and a column for each entry of a list", &
                        status, message)
            return
        end if
        degree = max(size(nodes) - 1, 0)
        status = c_nodes(problem%a, problem%b, degree, nodes)
        if (status == FILON_OK .and. batch%count > 0) &
            status = c_batch_weights(sized(problem), batch, degree, weights, fault)
        call explain(status, problem, fault, message)
    contains
        subroutine take(list, column, address)
            real(dp), intent(in) :: list(:)
            integer, intent(in) :: column
            type(c_ptr), intent(inout) :: address
            fits = fits .and. size(list) == batch%count
            if (.not. fits .or. size(list) == 0) return
            lists(:, column) = list
            address = c_loc(lists(1, column))
        end subroutine
    end subroutine

end module
