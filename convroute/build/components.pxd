cimport cython
from libc.stdint cimport int64_t

ctypedef int64_t i64
ctypedef unsigned int u32
ctypedef unsigned char u8

cdef i64 NONE  # model.NONE, as a C value

@cython.locals(
    component=u32[::1],  # by node: its component, or NONE while that is still open
    preorder=u32[::1],  # by node: when the search first came to it, from 1; 0 until then
    lowlink=u32[::1],  # by node: the least preorder that its subtree reaches on the stack
    cursor=u32[::1],  # by node: the next of its arcs to follow
    path=u32[::1],  # the nodes from the root to the current one, in place of recursion
    stack=u32[::1],  # the visited nodes that have no component yet
    count=i64,  # of nodes
    visited=i64,  # nodes so far
    found=i64,  # components so far
    depth=i64,  # nodes on `path`
    height=i64,  # nodes on `stack`
    root=i64,  # where this depth-first search began
    node=i64,  # the last on `path`
    other=i64,  # the head of its next arc
)
cpdef tarjan(const u32[::1] first, const u32[::1] head)

@cython.locals(i=i64)
cpdef spread_least(u8[::1] rank, const u32[::1] source, const u32[::1] target)

@cython.locals(
    parent=u32[::1],  # by node: a lesser node of its component, or itself
    arc=i64,
    one=i64,  # climbs from one end of the arc
    other=i64,  # and from the other
    above=i64,  # the parent that `one` had
)
cpdef union_find(i64 count, const u32[::1] tail, const u32[::1] head)

@cython.locals(
    queue=u32[::1],  # the nodes in the order found
    size=i64,  # nodes in `queue`
    done=i64,  # those of them whose arcs have been followed
    at=i64,
)
cpdef breadth_first(const u32[::1] first, const u32[::1] head, const u32[::1] sources, u8[::1] seen)

@cython.locals(
    grouped=u32[::1],  # the result
    cursor=u32[::1],  # by node: where its next head goes
    arc=i64,
)
cpdef group_by_tail(const u32[::1] first, const u32[::1] tail, const u32[::1] head)
