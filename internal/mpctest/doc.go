// Package mpctest draws control problems for the tests of package mpc, and states each as a plain
// quadratic program for the exact reference solver. It shares no code with the controller.
package mpctest
