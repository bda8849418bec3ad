/* RRG (Karaman and Frazzoli, 2011): a graph of the free motions between all neighbours. */
#pragma once

#include "planners/single/trees/growth.h"
#include "planners/single/trees/lifelong.h"

/* It points into itself, so it stays where it was opened. */
typedef struct {
    growth growth;
    vicinity near;
    web web;
    lifelong ways;
} rrg;

bool rrg_open(rrg *rrg, search *search);

/* Adds one vertex. False if the search is over instead. */
bool rrg_advance(rrg *rrg);
