# Generators and peers. bench.py builds each when a workload asks for it.
foreach(tool generate digest)
  add_executable(bench_${tool} ${tool}.cpp)
  target_link_libraries(bench_${tool} PRIVATE common)
endforeach()
add_subdirectory(paged)

# A peer exists only where its library does. Elsewhere its source is empty to the linter.
function(add_peer name header library)
  find_path(peer_${name}_INCLUDE_DIR ${header})
  find_library(peer_${name}_LIBRARY ${library})
  if(peer_${name}_INCLUDE_DIR AND peer_${name}_LIBRARY)
    add_executable(peer_${name} peer_${name}.cpp)
    target_include_directories(peer_${name} SYSTEM PRIVATE ${peer_${name}_INCLUDE_DIR})
    target_link_libraries(peer_${name} PRIVATE common ${peer_${name}_LIBRARY})
  endif()
endfunction()

add_peer(tkrzw tkrzw_dbm_hash.h tkrzw)
add_peer(lmdb lmdb.h lmdb)
add_peer(berkeley db.h db)
