// OMPL's roadmap planners as "build once, query often". Their own solve() keeps growing the
// graph and polls for a solution from a second thread, which would blur both timings.
#pragma once

#include <ompl/geometric/planners/prm/PRMstar.h>
#include <ompl/geometric/planners/prm/SPARStwo.h>

namespace ob = ompl::base;
namespace og = ompl::geometric;

struct Roadmap {
    virtual ~Roadmap() = default;
    virtual void build(const ob::PlannerTerminationCondition &stop) = 0;
    virtual size_t vertices() const = 0;
    virtual size_t edges() const = 0;
    // Null when the roadmap does not join the two states. Leaves the roadmap as it was.
    virtual ob::PathPtr query(const ob::State *start, const ob::State *goal) = 0;
};

// Two spare vertices, unknown to the neighbour index, stand for each query's start and goal.
template <class Planner> class Frozen : public Roadmap, public Planner {
  public:
    explicit Frozen(const ob::ProblemDefinitionPtr &problem) : Planner(problem->getSpaceInformation()) {
        this->setProblemDefinition(problem);
        this->setup();
    }

    void build(const ob::PlannerTerminationCondition &stop) override {
        grow(stop);
        source = addSpareVertex();
        target = addSpareVertex();
    }

    size_t vertices() const override {
        return this->nn_->size();
    }
    size_t edges() const override {
        return boost::num_edges(this->g_);
    }

    ob::PathPtr query(const ob::State *start, const ob::State *goal) override {
        const auto entries = attach(source, start), exits = attach(target, goal);
        bool joined = this->si_->checkMotion(start, goal);
        if (joined)
            link(source, target);
        for (Vertex entry : entries)
            for (Vertex exit : exits)
                joined = joined || this->sameComponent(entry, exit);
        const ob::PathPtr path = joined ? this->constructSolution(source, target) : nullptr;
        boost::clear_vertex(source, this->g_);
        boost::clear_vertex(target, this->g_);
        return path;
    }

  protected:
    using Vertex = typename Planner::Vertex;

    virtual void grow(const ob::PlannerTerminationCondition &stop) = 0;
    virtual std::vector<Vertex> visibleNeighbours(Vertex vertex) = 0;

  private:
    Vertex source{}, target{};

    Vertex addSpareVertex() {
        const Vertex vertex = boost::add_vertex(this->g_);
        this->stateProperty_[vertex] = this->si_->allocState();
        return vertex;
    }

    void link(Vertex a, Vertex b) {
        boost::add_edge(a, b, ob::Cost(this->distanceFunction(a, b)), this->g_);
    }

    std::vector<Vertex> attach(Vertex spare, const ob::State *state) {
        this->si_->copyState(this->stateProperty_[spare], state);
        const auto neighbours = visibleNeighbours(spare);
        for (Vertex neighbour : neighbours)
            link(spare, neighbour);
        return neighbours;
    }
};

class PrmStar : public Frozen<og::PRMstar> {
    using Frozen::Frozen;

    void grow(const ob::PlannerTerminationCondition &stop) override {
        growRoadmap(stop);
    }

    std::vector<Vertex> visibleNeighbours(Vertex vertex) override {
        std::vector<Vertex> visible;
        for (Vertex near : connectionStrategy_(vertex))
            if (si_->checkMotion(stateProperty_[vertex], stateProperty_[near]))
                visible.push_back(near);
        return visible;
    }
};

class Spars2 : public Frozen<og::SPARStwo> {
    using Frozen::Frozen;

    void grow(const ob::PlannerTerminationCondition &stop) override {
        constructRoadmap(stop, /*stopOnMaxFail=*/true);
    }

    std::vector<Vertex> visibleNeighbours(Vertex vertex) override {
        std::vector<Vertex> near, visible;
        findGraphNeighbors(stateProperty_[vertex], near, visible);
        return visible;
    }
};
