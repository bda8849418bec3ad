#include "collision.hpp"

#include "json.hpp"

#include <fcl/geometry/bvh/BVH_model.h>
#include <fcl/math/bv/OBBRSS.h>
#include <fcl/narrowphase/collision.h>
#include <ompl/base/spaces/SE2StateSpace.h>
#include <ompl/base/spaces/SE3StateSpace.h>

#include <algorithm>

namespace ob = ompl::base;

namespace {

using Point = Eigen::Vector2d;
using Box = Eigen::AlignedBox2d;

struct Edge {
    Point a, b;

    Box box() const {
        return {a.cwiseMin(b), a.cwiseMax(b)};
    }

    // Positive when p lies to the left.
    double side(const Point &p) const {
        return (b.x() - a.x()) * (p.y() - a.y()) - (b.y() - a.y()) * (p.x() - a.x());
    }

    bool touches(const Edge &other) const {
        return side(other.a) * side(other.b) <= 0 && other.side(a) * other.side(b) <= 0 &&
               box().intersects(other.box());
    }

    // This edge's share of the winding number around p, by a ray towards +x.
    int winding(const Point &p) const {
        if (a.y() <= p.y())
            return b.y() > p.y() && side(p) > 0;
        return -(b.y() <= p.y() && side(p) < 0);
    }
};

enum Orientation { CLOCKWISE, COUNTERCLOCKWISE };

void appendRing(std::vector<Edge> &edges, const json_t *ring, Orientation orientation) {
    std::vector<Point> points;
    for (const json_t *point : elements(ring))
        points.emplace_back(numbers(point, 2).data());
    const size_t n = points.size();
    if (n < 3)
        throw std::runtime_error("a ring needs three points");
    double area = 0;
    for (size_t i = 1; i + 1 < n; i++)
        area += Edge{points[0], points[i]}.side(points[i + 1]);
    if ((area > 0) != (orientation == COUNTERCLOCKWISE))
        std::reverse(points.begin(), points.end());
    for (size_t i = 0; i < n; i++)
        edges.push_back({points[i], points[(i + 1) % n]});
}

// A bounding-box tree with one edge in each leaf, stored in depth-first order.
class EdgeTree {
  public:
    explicit EdgeTree(std::vector<Edge> edges) {
        build(edges.begin(), edges.end());
    }

    // Whether the test holds for any edge whose box meets the region.
    template <class Test> bool any(const Box &region, Test test) const {
        for (size_t i = 0; i < nodes.size();) {
            const Node &node = nodes[i++];
            if (!node.box.intersects(region))
                i = node.subtreeEnd;
            else if (node.subtreeEnd == i && test(node.edge))
                return true;
        }
        return false;
    }

  private:
    struct Node {
        Box box;
        Edge edge;
        size_t subtreeEnd;
    };
    std::vector<Node> nodes;

    void build(std::vector<Edge>::iterator first, std::vector<Edge>::iterator last) {
        Box box;
        for (auto edge = first; edge != last; ++edge)
            box.extend(edge->box());
        const size_t index = nodes.size();
        nodes.push_back({box, *first, 0});
        if (last - first > 1) {
            const int axis = box.sizes().y() > box.sizes().x();
            const auto middle = first + (last - first) / 2;
            std::nth_element(first, middle, last, [axis](const Edge &p, const Edge &q) {
                return p.a[axis] + p.b[axis] < q.a[axis] + q.b[axis];
            });
            build(first, middle);
            build(middle, last);
        }
        nodes[index].subtreeEnd = nodes.size();
    }
};

// Walls have solid on their left, so free space is where their winding number is -1.
struct PolygonTest {
    EdgeTree walls;
    std::vector<Edge> footprint, placed;

    bool operator()(const ob::State *state) {
        const auto *pose = state->as<ob::SE2StateSpace::StateType>();
        const Eigen::Matrix2d rotation = Eigen::Rotation2Dd(pose->getYaw()).matrix();
        const Point origin(pose->getX(), pose->getY());
        Box reach;
        placed.clear();
        for (const Edge &edge : footprint) {
            placed.push_back({origin + rotation * edge.a, origin + rotation * edge.b});
            reach.extend(placed.back().a);
        }
        return !walls.any(reach, [this](const Edge &wall) { return overlapsRobot(wall); }) &&
               inFreeSpace(placed[0].a);
    }

    bool overlapsRobot(const Edge &wall) const {
        int winding = 0;
        for (const Edge &edge : placed) {
            if (wall.touches(edge))
                return true;
            winding += edge.winding(wall.a);
        }
        return winding != 0;
    }

    bool inFreeSpace(const Point &p) const {
        int winding = 0;
        walls.any(Box(p, Point(INFINITY, p.y())), [&](const Edge &wall) {
            winding += wall.winding(p);
            return false;
        });
        return winding == -1;
    }
};

World loadPolygonWorld(const json_t *scene, const json_t *robot) {
    std::vector<Edge> walls, footprint;
    appendRing(footprint, member(robot, "footprint"), COUNTERCLOCKWISE);
    appendRing(walls, member(scene, "boundary"), CLOCKWISE);
    Box box;
    for (const Edge &wall : walls)
        box.extend(wall.a);
    for (const json_t *obstacle : elements(json_object_get(scene, "obstacles"))) {
        appendRing(walls, member(obstacle, "polygon"), COUNTERCLOCKWISE);
        for (const json_t *hole : elements(json_object_get(obstacle, "holes")))
            appendRing(walls, hole, CLOCKWISE);
    }
    ob::RealVectorBounds bounds(2);
    bounds.low = {box.min().x(), box.min().y()};
    bounds.high = {box.max().x(), box.max().y()};
    return {bounds, PolygonTest{EdgeTree(walls), footprint, {}}};
}

using Model = fcl::BVHModel<fcl::OBBRSSd>;

// One hierarchy over the "mesh" members of all the bodies.
std::shared_ptr<Model> buildModel(const std::vector<const json_t *> &bodies) {
    auto model = std::make_shared<Model>();
    model->beginModel();
    for (const json_t *body : bodies) {
        const json_t *mesh = member(body, "mesh");
        std::vector<fcl::Vector3d> vertices;
        for (const json_t *vertex : elements(member(mesh, "vertices")))
            vertices.emplace_back(numbers(vertex, 3).data());
        for (const json_t *triangle : elements(member(mesh, "triangles"))) {
            const auto corner = numbers(triangle, 3);
            model->addTriangle(vertices.at(corner[0]), vertices.at(corner[1]), vertices.at(corner[2]));
        }
    }
    if (model->num_tris > 0)
        model->endModel();
    return model;
}

// FCL finds a convex solid's extreme points without knowing its faces.
std::shared_ptr<fcl::Convexd> buildConvex(const json_t *points) {
    auto vertices = std::make_shared<std::vector<fcl::Vector3d>>();
    for (const json_t *point : elements(points))
        vertices->emplace_back(numbers(point, 3).data());
    return std::make_shared<fcl::Convexd>(vertices, 0, std::make_shared<std::vector<int>>());
}

fcl::CollisionObjectd buildSolid(const json_t *body) {
    const auto point = [](const json_t *object, const char *key) {
        return fcl::Vector3d(numbers(member(object, key), 3).data());
    };
    const fcl::Matrix3d upright = fcl::Matrix3d::Identity();
    if (const json_t *box = json_object_get(body, "box"))
        return {std::make_shared<fcl::Boxd>(point(box, "max") - point(box, "min")), upright,
                (point(box, "min") + point(box, "max")) / 2};
    if (const json_t *sphere = json_object_get(body, "sphere"))
        return {std::make_shared<fcl::Sphered>(json_number_value(member(sphere, "radius"))), upright,
                point(sphere, "center")};
    return {buildConvex(member(body, "convex"))};
}

// One object for each solid, and one for all the meshes.
std::vector<fcl::CollisionObjectd> buildObjects(const std::vector<const json_t *> &bodies) {
    std::vector<fcl::CollisionObjectd> objects;
    std::vector<const json_t *> meshes;
    for (const json_t *body : bodies)
        if (json_object_get(body, "mesh"))
            meshes.push_back(body);
        else
            objects.push_back(buildSolid(body));
    if (const auto model = buildModel(meshes); model->num_tris > 0)
        objects.emplace_back(model);
    return objects;
}

struct SpatialTest {
    std::vector<fcl::CollisionObjectd> obstacles;
    fcl::CollisionObjectd robot;

    bool operator()(const ob::State *state) {
        const auto *pose = state->as<ob::SE3StateSpace::StateType>();
        const auto &q = pose->rotation();
        robot.setTransform(fcl::Quaterniond(q.w, q.x, q.y, q.z),
                           fcl::Vector3d(pose->getX(), pose->getY(), pose->getZ()));
        robot.computeAABB();
        return std::none_of(obstacles.begin(), obstacles.end(), [this](const auto &obstacle) {
            fcl::CollisionResultd result;
            return robot.getAABB().overlap(obstacle.getAABB()) &&
                   fcl::collide(&robot, &obstacle, fcl::CollisionRequestd(), result);
        });
    }
};

World loadSpatialWorld(const json_t *scene, const json_t *robot) {
    ob::RealVectorBounds bounds(3);
    bounds.low = numbers(member(member(scene, "bounds"), "min"), 3);
    bounds.high = numbers(member(member(scene, "bounds"), "max"), 3);
    const auto obstacles = elements(json_object_get(scene, "obstacles"));
    const auto body = buildObjects({robot});
    if (body.empty())
        throw std::runtime_error("the robot has no triangles");
    return {bounds, SpatialTest{buildObjects({obstacles.begin(), obstacles.end()}), body[0]}};
}

} // namespace

World loadWorld(const json_t *scene, const json_t *robot) {
    return json_object_get(scene, "boundary") ? loadPolygonWorld(scene, robot)
                                              : loadSpatialWorld(scene, robot);
}
