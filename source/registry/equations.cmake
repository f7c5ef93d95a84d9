# One line for each equation: its name in case files, and its class template. The name, with "_"
# for "-", is also that of its folder and its header in include/nsfr/equations.
register_equation(burgers Burgers)
register_equation(advection Advection)
register_equation(euler Euler)
register_equation(navier-stokes NavierStokes)
register_equation(rans Rans)
register_equation(shallow-water ShallowWater)
