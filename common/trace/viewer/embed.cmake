# Puts the viewer's styles and scripts into page.html, and that into viewer_page.inc as a C++
# string. A change to any of them makes the next build do it again.
function(read_viewer_files variable)
  set(all "")
  foreach(name ${ARGN})
    set(path ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/${name})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
    file(READ ${path} text)
    string(APPEND all "${text}")
  endforeach()
  set(${variable} "${all}" PARENT_SCOPE)
endfunction()

read_viewer_files(PAGE_STYLE page.css)
read_viewer_files(FIGURE_STYLE figure.css)
read_viewer_files(SCRIPTS model.js canvas.js boxes.js linhash.js extsort.js ghj.js figure.js
                  player.js)
read_viewer_files(page page.html)
string(CONFIGURE "${page}" page @ONLY)
file(CONFIGURE OUTPUT viewer/viewer_page.inc CONTENT "R\"viewer(@page@)viewer\"\n" @ONLY)
target_include_directories(common PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/viewer)
