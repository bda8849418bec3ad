// Collision tests for one pose of a rigid robot among polygons, or among meshes and solids.
#pragma once

#include <jansson.h>
#include <ompl/base/State.h>
#include <ompl/base/spaces/RealVectorBounds.h>

#include <functional>

struct World {
    ompl::base::RealVectorBounds bounds;                   // Limits of the robot's origin.
    std::function<bool(const ompl::base::State *)> isFree; // Takes an SE(2) or an SE(3) state.

    bool planar() const {
        return bounds.low.size() == 2;
    }
};

World loadWorld(const json_t *scene, const json_t *robot);
