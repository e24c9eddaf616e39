package org.trophsim.integrators.internal.lanes;

/**
 * One Euler step of a Lotka-Volterra form, with the step folded into the coefficients:
 * y = x + x (growth + interactions x) + immigration x + inflow. Emigration is part of growth.
 */
public record EulerForm(double[] growth, LaneMatrix interactions, LaneMatrix immigration, double[] inflow) {}
