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
