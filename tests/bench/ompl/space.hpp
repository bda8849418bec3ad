// The state space of each drive, and the reading, measuring and writing of its poses.
#pragma once

#include "collision.hpp"
#include "json.hpp"

#include <ompl/base/ScopedState.h>
#include <ompl/base/spaces/DubinsStateSpace.h>
#include <ompl/base/spaces/ReedsSheppStateSpace.h>
#include <ompl/base/spaces/SE3StateSpace.h>

namespace ob = ompl::base;

// OMPL 1.5 counts a car's collision checks from the gap between a motion's ends, so a loop
// between two nearby poses gets almost none. This counts them along the curve.
template <class Space> struct CheckedAlongCurve : Space {
    using Space::Space;

    unsigned validSegmentCount(const ob::State *a, const ob::State *b) const override {
        return std::ceil(this->distance(a, b) / this->getSubspace(0)->getLongestValidSegmentLength());
    }
};

inline ob::StateSpacePtr makeSpace(const World &world, const std::string &drive, double turningRadius,
                                   double rotationWeight) {
    if (!world.planar()) {
        if (drive != "omni")
            throw std::runtime_error("a 3D scene needs --drive omni");
        auto space = std::make_shared<ob::SE3StateSpace>();
        space->setBounds(world.bounds);
        space->setSubspaceWeight(1, 2 * rotationWeight); // SO(3) distance is half the angle.
        return space;
    }
    std::shared_ptr<ob::SE2StateSpace> space;
    if (drive == "omni")
        space = std::make_shared<ob::SE2StateSpace>();
    else if (drive == "dubins")
        space = std::make_shared<CheckedAlongCurve<ob::DubinsStateSpace>>(turningRadius);
    else if (drive == "reeds_shepp")
        space = std::make_shared<CheckedAlongCurve<ob::ReedsSheppStateSpace>>(turningRadius);
    else
        throw std::runtime_error("unknown drive " + drive);
    space->setBounds(world.bounds);
    space->setSubspaceWeight(1, rotationWeight);
    return space;
}

inline ob::ScopedState<> readPose(const ob::StateSpacePtr &space, const json_t *json) {
    const bool spatial = space->getType() == ob::STATE_SPACE_SE3;
    ob::ScopedState<> pose(space);
    pose = numbers(json, spatial ? 7 : 3);
    space->as<ob::CompoundStateSpace>()->getSubspace(1)->enforceBounds(
        pose->as<ob::CompoundState>()->components[1]);
    return pose;
}

inline json_t *writePose(const ob::StateSpacePtr &space, const ob::State *state) {
    json_t *json = json_array();
    for (double value : ob::ScopedState<>(space, state).reals())
        json_array_append_new(json, json_real(value));
    return json;
}

struct Travel {
    double length, rotation;
};

// Radians turned along a car's curve, whose pieces are measured in turning radii.
template <class Curve, class Kind> double turning(const Curve &curve, Kind straight) {
    double total = 0;
    for (size_t i = 0; i < std::size(curve.length_); i++)
        if (curve.type_[i] != straight)
            total += std::abs(curve.length_[i]);
    return total;
}

inline Travel measure(const ob::StateSpacePtr &space, const ob::State *a, const ob::State *b) {
    if (auto *car = dynamic_cast<ob::DubinsStateSpace *>(space.get()))
        return {car->distance(a, b), turning(car->dubins(a, b), car->DUBINS_STRAIGHT)};
    if (auto *car = dynamic_cast<ob::ReedsSheppStateSpace *>(space.get()))
        return {car->distance(a, b), turning(car->reedsShepp(a, b), car->RS_STRAIGHT)};
    const auto part = [&](unsigned i) {
        return space->as<ob::CompoundStateSpace>()->getSubspace(i)->distance(
            a->as<ob::CompoundState>()->components[i], b->as<ob::CompoundState>()->components[i]);
    };
    return {part(0), part(1) * (space->getType() == ob::STATE_SPACE_SE3 ? 2 : 1)};
}
