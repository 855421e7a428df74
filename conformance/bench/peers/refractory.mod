: Fires at the threshold, and then holds the potential at its reset value for the refractory period.

NEURON {
    THREADSAFE
    POINT_PROCESS Refractory
    NONSPECIFIC_CURRENT i
    RANGE thresh, reset, period, g
}

PARAMETER {
    thresh = -50 (millivolt)
    reset = -60 (millivolt)
    period = 5 (ms)
}

ASSIGNED {
    v (millivolt)
    i (nanoamp)
    g (microsiemens)
}

INITIAL {
    g = 0
    net_send(0, 1)
}

BREAKPOINT {
    i = g * (v - reset)
}

NET_RECEIVE(weight) {
    if (flag == 1) {
        g = 0
        WATCH (v > thresh) 2
    } else {
        net_event(t)
        g = 1e6
        net_send(period, 1)
    }
}
