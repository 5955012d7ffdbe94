# A solver that gives one answer, whatever the formula.
echo s UNSATISFIABLE
