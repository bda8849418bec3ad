// Runs an OMPL planner on this project's scene, robot and query files and prints one JSON object.
#include "roadmap.hpp"
#include "space.hpp"

#include <ompl/base/objectives/PathLengthOptimizationObjective.h>
#include <ompl/geometric/PathSimplifier.h>
#include <ompl/geometric/planners/fmt/FMT.h>
#include <ompl/geometric/planners/informedtrees/BITstar.h>
#include <ompl/geometric/planners/rrt/LBTRRT.h>
#include <ompl/geometric/planners/rrt/RRT.h>
#include <ompl/geometric/planners/rrt/RRTConnect.h>
#include <ompl/geometric/planners/rrt/RRTstar.h>

#include <chrono>
#include <cstdio>
#include <ctime>

namespace {

const char USAGE[] =
    R"(usage: ompl_peer --scene F --robot F --queries F --planner NAME [options]
  --planner NAME       rrt_connect, rrt, fmt: stop at the first path
                       rrt_star, lbt_rrt, bit_star: improve the path until time runs out
                       prm_star, spars2: build one roadmap, then answer every query on it
  --seconds S          CPU limit per query, or of a roadmap's build (5; 300 with --vertices)
  --vertices N         size of the roadmap (prm_star, spars2) or of the sample set (fmt)
  --seed K             positive integer (1)
  --drive D            omni (default), dubins or reeds_shepp; cars minimise length alone
  --turning-radius R   for dubins and reeds_shepp (1)
  --step D             distance between collision checks (1% of the scene's diagonal);
                       omni rotation is checked at the same fraction of a half turn
  --rotation-weight W  cost = length + W * rotation (0.5, OMPL's own metric)
  --simplify           shorten each path with OMPL's simplifier, within the query's timing
A path is listed as waypoints, joined by the drive's shortest motions. "collides" says whether
a check 50 times finer than the planner's, made outside the timing, finds a collision on it.
)";

constexpr unsigned RECHECK_FACTOR = 50;

struct Options {
    std::string scene, robot, queries, planner, drive = "omni";
    double seconds = 0, step = 0, turningRadius = 1, rotationWeight = 0.5;
    unsigned vertices = 0, seed = 1;
    bool simplify = false;
};

double number(const std::string &flag, const char *text, double least) {
    char *end;
    const double value = std::strtod(text, &end);
    if (end == text || *end || !(value >= least && value <= 1e9))
        throw std::runtime_error("bad value for " + flag);
    return value;
}

Options parseOptions(int argc, char **argv) {
    Options o;
    for (int i = 1; i < argc; i++) {
        const std::string flag = argv[i];
        if (flag == "--simplify")
            o.simplify = true;
        else if (++i == argc)
            throw std::runtime_error(USAGE);
        else if (flag == "--scene")
            o.scene = argv[i];
        else if (flag == "--robot")
            o.robot = argv[i];
        else if (flag == "--queries")
            o.queries = argv[i];
        else if (flag == "--planner")
            o.planner = argv[i];
        else if (flag == "--drive")
            o.drive = argv[i];
        else if (flag == "--seconds")
            o.seconds = number(flag, argv[i], 1e-9);
        else if (flag == "--vertices")
            o.vertices = number(flag, argv[i], 1);
        else if (flag == "--seed")
            o.seed = number(flag, argv[i], 1);
        else if (flag == "--step")
            o.step = number(flag, argv[i], 1e-9);
        else if (flag == "--turning-radius")
            o.turningRadius = number(flag, argv[i], 1e-9);
        else if (flag == "--rotation-weight")
            o.rotationWeight = number(flag, argv[i], 0);
        else
            throw std::runtime_error(USAGE);
    }
    if (o.scene.empty() || o.robot.empty() || o.queries.empty() || o.planner.empty())
        throw std::runtime_error(USAGE);
    const bool roadmap = o.planner == "prm_star" || o.planner == "spars2";
    if (o.vertices && !roadmap && o.planner != "fmt")
        throw std::runtime_error("--vertices does not apply to " + o.planner);
    if (o.drive == "dubins" && (roadmap || o.planner == "fmt" || o.planner == "lbt_rrt"))
        throw std::runtime_error(o.planner + " needs reversible motions, which dubins lacks");
    if (o.seconds == 0)
        o.seconds = o.vertices ? 300 : 5;
    return o;
}

double cpuSeconds() {
    return double(std::clock()) / CLOCKS_PER_SEC;
}

// Reading the CPU clock is a system call, so it waits until the wall clock says time may be up.
ob::PlannerTerminationCondition cpuLimit(double seconds) {
    using Clock = std::chrono::steady_clock;
    return {[deadline = cpuSeconds() + seconds, nextLook = Clock::now()]() mutable {
        if (Clock::now() < nextLook)
            return false;
        const std::chrono::duration<double> left(deadline - cpuSeconds());
        nextLook = Clock::now() + std::chrono::duration_cast<Clock::duration>(left);
        return left.count() <= 0;
    }};
}

ob::SpaceInformationPtr makeSpaceInformation(const Options &o) {
    const World world = loadWorld(loadJson(o.scene), loadJson(o.robot));
    const auto space = makeSpace(world, o.drive, o.turningRadius, o.rotationWeight);
    const auto si = std::make_shared<ob::SpaceInformation>(space);
    si->setStateValidityChecker(world.isFree);
    const double diagonal = space->as<ob::CompoundStateSpace>()->getSubspace(0)->getMaximumExtent();
    if (o.step > 0)
        si->setStateValidityCheckingResolution(o.step / diagonal);
    si->setup();
    return si;
}

ob::ProblemDefinitionPtr makeProblem(const ob::SpaceInformationPtr &si) {
    const auto problem = std::make_shared<ob::ProblemDefinition>(si);
    problem->setOptimizationObjective(std::make_shared<ob::PathLengthOptimizationObjective>(si));
    return problem;
}

// Null for a planner that keeps no roadmap.
std::unique_ptr<Roadmap> buildRoadmap(const Options &o, const ob::SpaceInformationPtr &si) {
    std::unique_ptr<Roadmap> roadmap;
    if (o.planner == "prm_star")
        roadmap = std::make_unique<PrmStar>(makeProblem(si));
    else if (o.planner == "spars2")
        roadmap = std::make_unique<Spars2>(makeProblem(si));
    else
        return nullptr;
    const auto timeUp = cpuLimit(o.seconds);
    roadmap->build({[&] { return timeUp() || (o.vertices && roadmap->vertices() >= o.vertices); }});
    return roadmap;
}

ob::PlannerPtr makeTreePlanner(const Options &o, const ob::SpaceInformationPtr &si) {
    if (o.planner == "rrt_connect")
        return std::make_shared<og::RRTConnect>(si);
    if (o.planner == "rrt")
        return std::make_shared<og::RRT>(si);
    if (o.planner == "rrt_star")
        return std::make_shared<og::RRTstar>(si);
    if (o.planner == "lbt_rrt")
        return std::make_shared<og::LBTRRT>(si);
    if (o.planner == "bit_star")
        return std::make_shared<og::BITstar>(si, "kBITstar");
    if (o.planner != "fmt")
        throw std::runtime_error("unknown planner " + o.planner);
    const auto fmt = std::make_shared<og::FMT>(si);
    if (o.vertices)
        fmt->setNumSamples(o.vertices);
    fmt->setExtendedFMT(!o.vertices);
    return fmt;
}

// Null unless the goal is reached exactly.
ob::PathPtr solve(ob::Planner &planner, const ob::State *start, const ob::State *goal, double seconds) {
    const auto problem = makeProblem(planner.getSpaceInformation());
    problem->setStartAndGoalStates(start, goal);
    planner.setProblemDefinition(problem);
    planner.setup();
    planner.solve(cpuLimit(seconds));
    return problem->hasExactSolution() ? problem->getSolutionPath() : nullptr;
}

bool collides(const ob::SpaceInformationPtr &si, const ob::State *a, const ob::State *b) {
    const auto &space = si->getStateSpace();
    const unsigned steps = RECHECK_FACTOR * std::max(1u, space->validSegmentCount(a, b));
    ob::ScopedState<> between(space);
    for (unsigned i = 0; i <= steps; i++) {
        space->interpolate(a, b, double(i) / steps, between.get());
        if (!si->isValid(between.get()))
            return true;
    }
    return false;
}

json_t *describePath(const Options &o, const ob::SpaceInformationPtr &si,
                     const std::vector<ob::State *> &states) {
    double length = 0, rotation = 0;
    bool collision = false;
    for (size_t i = 1; i < states.size(); i++) {
        const Travel travel = measure(si->getStateSpace(), states[i - 1], states[i]);
        length += travel.length;
        rotation += travel.rotation;
        collision = collision || collides(si, states[i - 1], states[i]);
    }
    json_t *poses = json_array();
    for (const ob::State *state : states)
        json_array_append_new(poses, writePose(si->getStateSpace(), state));
    return json_pack("{sf sf sf sb so}", "length", length, "rotation", rotation, "cost",
                     length + o.rotationWeight * rotation, "collides", collision, "path", poses);
}

struct GraphSize {
    json_int_t vertices = 0, edges = 0;
};

// Answers on the roadmap if there is one; otherwise grows a tree and adds it to `size`.
json_t *answer(const Options &o, const ob::SpaceInformationPtr &si, Roadmap *roadmap, const json_t *query,
               GraphSize &size) {
    const auto start = readPose(si->getStateSpace(), member(query, "start"));
    const auto goal = readPose(si->getStateSpace(), member(query, "goal"));
    if (!start.satisfiesBounds() || !si->isValid(start.get()))
        return json_pack("{ss sf}", "status", "invalid_start", "seconds", 0.0);
    if (!goal.satisfiesBounds() || !si->isValid(goal.get()))
        return json_pack("{ss sf}", "status", "invalid_goal", "seconds", 0.0);

    const double began = cpuSeconds();
    const ob::PlannerPtr tree = roadmap ? nullptr : makeTreePlanner(o, si);
    const auto path = std::static_pointer_cast<og::PathGeometric>(
        roadmap ? roadmap->query(start.get(), goal.get()) : solve(*tree, start.get(), goal.get(), o.seconds));
    if (path && o.simplify)
        og::PathSimplifier(si).simplifyMax(*path);
    json_t *result =
        json_pack("{ss sf}", "status", path ? "solved" : "no_path", "seconds", cpuSeconds() - began);

    if (path)
        json_object_update_new(result, describePath(o, si, path->getStates()));
    if (tree) {
        ob::PlannerData data(si);
        tree->getPlannerData(data);
        size.vertices += data.numVertices();
        size.edges += data.numEdges();
    }
    return result;
}

json_t *run(const Options &o) {
    ompl::msg::setLogLevel(ompl::msg::LOG_WARN); // Lower levels would print to standard output.
    ompl::RNG::setSeed(o.seed);
    const auto si = makeSpaceInformation(o);
    json_t *queries = loadJson(o.queries);

    const double began = cpuSeconds();
    const auto roadmap = buildRoadmap(o, si);
    const double buildSeconds = roadmap ? cpuSeconds() - began : 0;
    GraphSize size;
    if (roadmap)
        size = {json_int_t(roadmap->vertices()), json_int_t(roadmap->edges())};

    json_t *answers = json_array();
    for (const json_t *query : json_is_array(queries) ? elements(queries) : std::vector{queries})
        json_array_append_new(answers, answer(o, si, roadmap.get(), query, size));
    return json_pack("{ss sf sI sI so}", "planner", o.planner.c_str(), "build_seconds", buildSeconds,
                     "vertices", size.vertices, "edges", size.edges, "queries", answers);
}

} // namespace

int main(int argc, char **argv) try {
    json_dumpf(run(parseOptions(argc, argv)), stdout, JSON_COMPACT);
    std::putchar('\n');
} catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
